// Package testenv finds what tests need from outside the repository.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	for dir := start; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatalf("no go.mod above %s", start)
	return ""
}

// start is the package's folder, noted before any test can leave it.
var start, _ = os.Getwd()

// Data returns the path of a file of real data, such as "iran/dem.tif", below
// $SOLATLAS_DATA or else ../shared/data. A missing file skips the test, or
// fails it if the variable is set.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("SOLATLAS_DATA")
	required := dir != ""
	if !required {
		dir = filepath.Join("..", "shared", "data")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(t), dir)
	}
	path := filepath.Join(dir, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if required {
			t.Fatalf("SOLATLAS_DATA is set, but: %v", err)
		}
		t.Skipf("no real data at %s; set SOLATLAS_DATA to run this test", path)
	}
	return path
}

// Tool returns the path of a program from the given Debian package. If it is
// not installed, the test goes as Missing says.
func Tool(t testing.TB, program, debianPackage string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, debianPackage)
	}
	return path
}

// Python returns the system's Python, provided that it can import the module
// from the given Debian package. If not, the test goes as Missing says.
func Python(t testing.TB, module, debianPackage string) string {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() != nil {
		Missing(t, debianPackage)
	}
	return python
}

// Missing skips the test for want of a Debian package, or fails it if
// $SOLATLAS_ALL_TESTS is set.
func Missing(t testing.TB, debianPackage string) {
	t.Helper()
	if os.Getenv("SOLATLAS_ALL_TESTS") != "" {
		t.Fatalf("SOLATLAS_ALL_TESTS is set, but %s is not installed", debianPackage)
	}
	t.Skipf("install %s to run this test", debianPackage)
}
