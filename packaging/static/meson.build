# A static link ignores visibility, so a host's own task_run or translate would clash with ours.
# The library is therefore linked into one object, in which only dxspv_* stay global.
if is_msvc
  error('the static library needs GCC or Clang')
endif

# Bytecode for LTO cannot be edited. MinGW's default code model reaches data through stubs that the
# linker merges by name.
parts_args = ['-fno-lto']
if host_machine.system() == 'windows' and host_machine.cpu_family() == 'x86_64'
  parts_args += '-mcmodel=small'
endif
parts = static_library('dxspv-parts', library_sources,
  c_args: [library_args, parts_args],
  override_options: 'b_lto=false',
  kwargs: library_settings)

# 32-bit x86 has helpers in groups that the final link would drop in favour of the host's.
link_together = [cc.cmd_array(), get_option('c_args'), '-fno-lto', '-r', '-nostdlib',
  cc.get_supported_link_arguments('-Wl,--force-group-allocation'), '-o', '@OUTPUT@', '@INPUT@']
sealed_object = custom_target('joined', input: parts.extract_all_objects(recursive: false),
  output: 'joined.o', command: link_together)

# Apple's linker has made the hidden symbols local already.
if host_machine.system() != 'darwin'
  objcopy = run_command(cc.cmd_array(), '-print-prog-name=objcopy', check: true).stdout().strip()
  sealed_object = custom_target('sealed', input: sealed_object, output: 'dxspv.o',
    command: [find_program(objcopy), '--wildcard', '--keep-global-symbol=dxspv_*',
      '--keep-global-symbol=_dxspv_*', '@INPUT@', '@OUTPUT@'])
endif
