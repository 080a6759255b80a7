sources += files(
  'camera.c', 'canvas.c', 'colour.c', 'depth.c', 'labels.c', 'legend.c', 'lettering.c', 'lines.c',
  'options.c', 'scene.c', 'subject.c', 'survey.c', 'svg.c',
)
