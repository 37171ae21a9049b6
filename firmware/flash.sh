#!/usr/bin/env bash
# Builds the firmware with nanoFramework's own toolchain and flashes it. It has never been run on a board.
set -euo pipefail

usage() {
    cat <<'TEXT'
usage: firmware/flash.sh [--self-test] [--target NAME] [--keep-runtime] PORT
       firmware/flash.sh [--self-test] --build-only

  PORT            the board's USB port, such as /dev/ttyUSB0
  --self-test     build the self-test in place of the firmware
  --target NAME   the nanoCLR image (default ESP32_REV0, which runs at 240 MHz on every classic ESP32)
  --keep-runtime  leave the nanoCLR that is on the board, and deploy only the program
  --build-only    stop after the build

It needs dotnet, nuget, msbuild (Mono's or Visual Studio's), nanoff (dotnet tool install -g nanoff), and the project
system of the nanoFramework extension for VS Code. Set NF_PROJECT_SYSTEM to its nanoFramework/v1.0 folder if it is not found.
TEXT
}

fail() {
    echo "flash.sh: $1" >&2
    exit "${2:-1}"
}

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
folder=$here/PcgEdge.Firmware name=PcgEdge.Firmware target=ESP32_REV0 port='' update=true deploy=true
while (($#)); do
    case $1 in
        --self-test) folder=$here/PcgEdge.SelfTest/nano name=PcgEdge.SelfTest ;;
        --target) (($# > 1)) || fail "--target needs a name." 2; target=$2; shift ;;
        --keep-runtime) update=false ;;
        --build-only) deploy=false ;;
        -h | --help) usage; exit ;;
        -*) fail "there is no option $1. Try --help." 2 ;;
        *) [[ -z $port ]] || fail "give one port only." 2; port=$1 ;;
    esac
    shift
done

tools=(dotnet nuget msbuild)
if $deploy; then
    [[ -n $port ]] || { usage >&2; exit 2; }
    tools+=(nanoff)
fi
for tool in "${tools[@]}"; do
    command -v "$tool" >/dev/null || fail "$tool is not on the PATH. Try --help."
done

system=${NF_PROJECT_SYSTEM:-$(find "$HOME"/.vscode*/extensions -type d -ipath '*nanoframework*/nanoFramework/v1.0' 2>/dev/null | sort -V | tail -n 1 || true)}
[[ -f $system/NFProjectSystem.CSharp.targets ]] || fail "nanoFramework's project system was not found. Try --help."

# Mono's own compiler stops at C# 9, so msbuild is given the .NET SDK's.
sdk=$(dotnet --list-sdks | tail -n 1 | sed -E 's/^([^ ]+) \[(.*)\]\r?$/\2\/\1/')
mkdir -p "$folder/obj"
printf '#!/usr/bin/env bash\nexec dotnet %q "$@"\n' "$sdk/Roslyn/bincore/csc.dll" >"$folder/obj/sdk-csc"
chmod +x "$folder/obj/sdk-csc"
compiler=()
[[ $OSTYPE == msys* || $OSTYPE == cygwin* ]] || compiler=("-p:CscToolPath=$folder/obj" -p:CscToolExe=sdk-csc -p:UseSharedCompilation=false)

nuget restore "$folder/packages.config" -PackagesDirectory "$folder/packages"
msbuild "$folder/$name.nfproj" -verbosity:minimal -p:Configuration=Release "-p:OutDir=$folder/bin/" \
    "-p:NanoFrameworkProjectSystemPath=${system%/}/" ${compiler[@]+"${compiler[@]}"}
image=$folder/bin/$name.bin
[[ -f $image ]] || fail "the build made no $image."
echo "Built $image"

if $deploy; then
    if $update; then
        nanoff --update --target "$target" --serialport "$port"
    fi
    nanoff --nanodevice --deploy --serialport "$port" --image "$image"
fi
