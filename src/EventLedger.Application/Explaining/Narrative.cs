namespace EventLedger.Application;

/// <summary>A close in plain words. It only words the trace: no figure of the index is worked out here.</summary>
internal sealed class Narrative(TracedClose close, Facts facts)
{
    private const int MostTold = 8;

    private IndexTrace Trace => close.Trace;

    public IEnumerable<string> Sentences() =>
        close.Index.Kind == IndexKind.Dividend ? [Headline(), .. Points()] : [Headline(), .. Opening(), .. Closing()];

    private string Level(decimal level) => level.ToPlaces(close.Index.Decimals).Plain();

    private string Name(string instrument) => $"{facts.Listings[instrument].On(Trace.Day).Name} ({instrument})";

    private string Money(decimal value) => $"{value.ToPlaces(2).Plain()} {close.Index.Currency}";

    private string Subject(Cause cause) =>
        $"{char.ToUpperInvariant(cause.Kind[0])}{cause.Kind[1..].Replace('-', ' ')}{(cause.Instrument is { } id ? $", {Name(id)}" : "")}"
        + $" [{(cause.Position is { } at ? $"event {at.Plain()}; " : "")}{cause.Clause}]";

    private string Headline()
    {
        var (index, level) = (close.Index, close.Level.Level);
        var name = index.Name == index.Code ? index.Code : $"{index.Name} ({index.Code})";
        if (Trace.PreviousClose is not { Level: var before })
            return $"{name} started at {Level(level)} on {Trace.Day.Iso()}.";
        var percent =
            before == 0 || index.Kind == IndexKind.Dividend
                ? ""
                : $" ({(((Rational)level - before) / before * 100).Carry().Signed(2)}%)";
        return $"{name} closed at {Level(level)} on {Trace.Day.Iso()}: {(level - before).Signed(index.Decimals)} points{percent} from {Level(before)} on {Trace.Previous!.Value.Iso()}.";
    }

    public IEnumerable<string> Opening()
    {
        if (Trace.PreviousClose is not { } previous)
            yield break;
        foreach (var late in Trace.Exits.Where(exit => exit.IsCatchUp))
            yield return $"{Subject(late.Cause)}: {late.Cause.Working}. So the line is first valued at {late.Price.Brief()} {late.Currency}, not at its last price of {late.LastPrice.Brief()}, which puts {late.Points.Signed(4)} points back into the index.";
        foreach (var exit in Trace.Exits.Where(exit => !exit.IsCatchUp))
            yield return $"{Subject(exit.Cause)}: it leaves at {exit.Price.Brief()} {exit.Currency}, not at its last price of {exit.LastPrice.Brief()}. {exit.Cause.Working}. The index bears the {exit.Points.Signed(4)} points.";
        // What moves the divisor is told first, so that a long list cannot hide it.
        var told =
            Trace.Adjustments.Count <= MostTold
                ? Trace.Adjustments
                : [.. Trace.Adjustments.OrderByDescending(one => Math.Abs(one.ValueChange)).Take(MostTold)];
        foreach (var change in Trace.Adjustments.Where(told.Contains))
        {
            yield return $"{Subject(change.Cause)}: {change.Cause.Working}. "
                + (
                    change.DivisorAfter == change.DivisorBefore
                        ? "The divisor stays."
                        : $"The lines {(change.ValueChange < 0 ? "lose" : "gain")} {Money(Math.Abs(change.ValueChange))} on {Money(change.ValueBefore)}, so the divisor goes from {change.DivisorBefore.Brief()} to {change.DivisorAfter.Brief()}."
                );
        }
        if (Trace.Adjustments.Count > MostTold)
            yield return $"{(Trace.Adjustments.Count - MostTold).Plain()} smaller changes are in the table.";
        if (Trace.Adjustments.Count == 0)
            yield return $"Nothing changed overnight, so the divisor is still {previous.Divisor!.Value.Brief()}.";
    }

    private IEnumerable<string> Closing()
    {
        var level = close.Level;
        yield return Trace.Lines.Count == 0
            ? "It has no members, and keeps its last level until it has one."
            : $"At the close its {Words.Counted(Trace.Lines.Count, "line was", "lines were")} worth {Money(Trace.Value)}. Divided by {level.Divisor!.Value.Brief()}, that is {level.Level.Brief()}.";
        foreach (var remark in Trace.Remarks.Where(remark => remark.Kind == FactKind.PreOpeningClose.Word()))
            yield return remark.Text + ".";
        if (Trace.Lines.MaxBy(line => Math.Abs(line.Points)) is { Points: not 0 } mover)
            yield return $"{Name(mover.Figures.Instrument)} moved it most, by {mover.Points.Signed(2)} points.";
        if (Trace.Lines.Count(line => line.ClosedOn != Trace.Day) is > 0 and var carried)
            yield return $"{Words.Counted(carried, "line has", "lines have")} no close of that day, and stood at a carried price.";
        if (Trace.PreviousClose is not { } before)
            yield break;
        if (Trace.Dividends.Count == 0)
        {
            yield return $"No dividend went ex, so the net level ({Level(level.Net!.Value)}) and the gross level ({Level(level.Gross!.Value)}) moved in step.";
            yield break;
        }
        string Sum(decimal? was, decimal points, decimal? now) =>
            $"{was!.Value.Brief(4)} x ({level.Level.Brief(4)} + {points.Brief(4)}) / {before.Level.Brief(4)} = {Level(now!.Value)}";
        yield return $"{Words.Counted(Trace.Dividends.Count, "dividend")} went ex, worth {Trace.GrossPoints.Brief(4)} points gross and {Trace.NetPoints.Brief(4)} after withholding tax.";
        yield return $"Gross level: {Sum(before.Gross, Trace.GrossPoints, level.Gross)}.";
        yield return $"Net level: {Sum(before.Net, Trace.NetPoints, level.Net)}.";
    }

    public IEnumerable<string> Points() =>
        Trace.Previous is null
            ? []
            :
            [
                .. Trace.Remarks.Where(remark => remark.Kind == "reset").Select(remark => remark.Text + "."),
                Trace.Dividends.Count == 0
                    ? $"No dividend in {close.Index.Parent} went ex."
                    : $"{Words.Counted(Trace.Dividends.Count, "dividend")} in {close.Index.Parent} added {Trace.GrossPoints.Brief()} points to {Trace.LevelToKeep.Brief()}.",
            ];
}
