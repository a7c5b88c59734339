#!/usr/bin/env bash
# simulate.sh [--quick] [FIRST-LAST]: runs the simulation's histories with those seeds, by default 1 to 200.
# The ledger is audited after every command, or with --quick only as often as in `dotnet test`.
set -euo pipefail
cd "$(dirname "$0")/.."
audits=all
if [[ ${1:-} == --quick ]]; then
    audits=some
    shift
fi
EVENTLEDGER_AUDITS=$audits EVENTLEDGER_HISTORIES=${1:-1-200} \
    dotnet test --project tests/EventLedger.Simulation.Tests --configuration Release --filter-not-class '*.CoverageTests'
