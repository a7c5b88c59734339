#!/usr/bin/env bash
# install.sh [FOLDER]: packs the tool and installs it into FOLDER, or for this user. It replaces an earlier installation.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
where=(--global)
if (($# > 0)); then
    where=(--tool-path "$1")
fi

packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT
dotnet pack "$source/src/EventLedger.Cli" --output "$packages" --verbosity quiet
dotnet tool uninstall EventLedger "${where[@]}" >/dev/null 2>&1 || true
# With --source, no package of that name from a feed can take this one's place.
dotnet tool install EventLedger "${where[@]}" --source "$packages"
