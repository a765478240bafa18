#!/usr/bin/env bash
# on.sh BUILD BITS COMMAND... runs a command whose Vulkan device is the card of a native build.
set -euo pipefail
DXSPV_CARD_PANEL=$(mktemp)
trap 'rm -f "$DXSPV_CARD_PANEL"' EXIT
export DXSPV_CARD_PANEL VK_INSTANCE_LAYERS=VK_LAYER_DXSPV_card$2
# Some loaders stack layers in the order in which they find them, and the card must come last.
VK_LAYER_PATH=${VK_LAYER_PATH:-/usr/share/vulkan/explicit_layer.d}:$(realpath "$1")/tests/card
export VK_LAYER_PATH
"${@:3}"
