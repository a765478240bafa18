harness_sources += files('descriptors.c', 'editor.c', 'outputs.c', 'partner.c', 'patch.c',
  'plan.c', 'samples.c', 'stages.c', 'stores.c', 'vertices.c')
harness_includes += include_directories('.')

glslang = find_program('glslangValidator')
foreach direction : ['load', 'store']
  foreach type : ['float', 'int', 'uint']
    name = direction + '_' + type
    harness_sources += custom_target(name,
      input: 'samples.comp',
      output: name + '.h',
      command: [glslang, '--quiet', '-V', '-D' + direction.to_upper(), '-D' + type.to_upper(),
        '--vn', name, '-o', '@OUTPUT@', '@INPUT@'])
  endforeach
endforeach
