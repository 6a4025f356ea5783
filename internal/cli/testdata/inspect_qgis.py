"""Opens a project and a lone raster in QGIS, and prints what QGIS makes of them as JSON.

usage: inspect_qgis.py PROJECT RASTER [PICTURE]

The project is saved again, as a user might. PICTURE gets its first view.
"""

import json
import sys

from qgis.core import (
    QgsApplication,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QSize


def draw(layers, crs, extent, size):
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(size)
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job


def samples(layer):
    """Draws a raster at one pixel to a cell, and pairs values with their colours."""
    width, height = layer.width(), layer.height()
    image = draw([layer], layer.crs(), layer.extent(), QSize(width, height)).renderedImage()
    block = layer.dataProvider().block(1, layer.extent(), width, height)
    return [
        {
            "value": None if block.isNoData(row, col) else block.value(row, col),
            "color": image.pixelColor(col, row).name(),
        }
        for row in range(1, height - 1, height // 12)
        for col in range(1, width - 1, width // 12)
    ]


def describe(layer):
    found = {"name": layer.name(), "source": layer.source(), "valid": layer.isValid() and layer.crs().isValid()}
    if isinstance(layer, QgsRasterLayer) and layer.isValid():
        found["samples"] = samples(layer)
    elif layer.isValid():
        found["features"] = layer.featureCount()
    return found


def inspect(project_path, raster_path, picture=None):
    project = QgsProject.instance()
    if not project.read(project_path):
        sys.exit(project.error())
    tree = project.layerTreeRoot()
    shown = tree.checkedLayers()
    view = draw(shown, project.crs(), project.viewSettings().defaultViewExtent(), QSize(1300, 1100))
    if picture:
        view.renderedImage().save(picture)
    results = view.takeLabelingResults()
    labels = {}
    for label in results.allLabels():
        labels.setdefault(project.mapLayer(label.layerID).name(), []).append(label.labelText)
    report = {
        "title": project.title(),
        "layers": [describe(node.layer()) for node in tree.findLayers()],
        "shown": [layer.name() for layer in shown],
        "labels": labels,
        "lone": describe(QgsRasterLayer(raster_path, "lone")),
    }
    if not project.write():
        sys.exit(project.error())
    project.clear()
    return report


application = QgsApplication([], False)
application.initQgis()
print(json.dumps(inspect(*sys.argv[1:])))
application.exitQgis()
