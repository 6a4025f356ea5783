// Solatlas turns weather-station records and an elevation model into a solar
// radiation atlas. Run "solatlas --help" for its commands.
package main

import (
	"os"

	"solatlas/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
}
