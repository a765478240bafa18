subdir('runtime')
subdir('demo')
