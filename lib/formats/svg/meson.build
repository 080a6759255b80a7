sources += files(
  'camera.c', 'canvas.c', 'colour.c', 'depth.c', 'legend.c', 'lines.c', 'options.c', 'scene.c',
  'svg.c',
)
