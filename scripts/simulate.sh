#!/usr/bin/env bash
# simulate.sh [FIRST-LAST]: runs the simulation's histories with those seeds, by default 1 to 1000.
set -euo pipefail
cd "$(dirname "$0")/.."
EVENTLEDGER_HISTORIES=${1:-1-1000} dotnet test --project tests/EventLedger.Simulation.Tests --configuration Release
