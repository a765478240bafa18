# run.sh runs it under Wine.
executable('draws', 'frames.c', 'main.c', dependencies: dxspv_dep, build_by_default: false)
