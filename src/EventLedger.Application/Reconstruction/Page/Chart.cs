using static EventLedger.Application.Html;

namespace EventLedger.Application;

/// <summary>The levels as a line. Its points are the published figures themselves, so that the verifier can read them.</summary>
internal static class Chart
{
    private const int Left = 64;
    private const int Right = 700;
    private const int Top = 12;
    private const int Bottom = 216;
    private const int MostDates = 5;
    private const int MostDots = 70;

    public static Html Draw(Dossier dossier)
    {
        var official = dossier.Official.Select(one => (one.Version.Publication.Day, Level: (decimal)one.Row["level"]!)).ToList();
        var first = dossier
            .Levels.DistinctBy(one => one.Version.Publication.Day)
            .ToDictionary(one => one.Version.Publication.Day, one => (decimal)one.Row["level"]!);
        var all = official.Select(day => day.Level).Concat(first.Values).ToList();
        var step = Step(all.Max() - all.Min());
        var (low, high) = (Math.Floor(all.Min() / step) * step, (Math.Floor(all.Max() / step) + 1) * step);
        var (across, up) = (
            Math.Round((Right - Left) / (decimal)Math.Max(official.Count, 1), 8),
            Math.Round((Bottom - Top) / (high - low), 14)
        );
        decimal X(int day) => Math.Round(Left + across * (day + 0.5m), 2);
        decimal Y(decimal level) => Math.Round(Bottom - (level - low) * up, 2);

        var grid = Enumerable
            .Range(0, (int)((high - low) / step) + 1)
            .Select(at => low + at * step)
            .Select(level =>
                Of(
                    $"""<path class="grid" d="M{Left} {Y(level)}H{Right}"/><text x="{Left - 8}" y="{Y(level) + 4}" text-anchor="end">{Grouped(level, step.Scale)}</text>"""
                )
            );
        var every = Math.Max(1, (official.Count + MostDates - 1) / MostDates);
        var dates = official
            .Index()
            .Where(day => day.Index % every == 0)
            .Select(day =>
                Of(
                    $"""<path class="grid" d="M{X(day.Index)} {Bottom}v5"/><text x="{X(day.Index)}" y="{Bottom + 19}" text-anchor="middle">{day.Item.Day}</text>"""
                )
            );
        var changed = official.Index().Where(day => first[day.Item.Day] != day.Item.Level).ToList();
        var before =
            changed.Count == 0
                ? None
                : Of($"""<path class="before" d="M{official.Select((day, at) => Of($"{X(at)} {Y(first[day.Day])} "))}"/>""");
        var dots =
            official.Count > MostDots
                ? []
                : official.Select((day, at) => Of($"""<circle cx="{X(at)}" cy="{Y(day.Level)}" r="2.2"/>"""));
        var points = string.Join(' ', official.Select((day, at) => $"{at.Plain()},{day.Level.Plain()}"));
        return Of(
            $"""
            <figure><svg viewBox="0 0 730 244" role="img" aria-label="The levels of {dossier.Scope.Index.Code}, which the table below lists">
            {grid}{dates}{before}<polyline transform="matrix({across} 0 0 {-up} {X(0)} {Bottom
                + low * up})" points="{points}"/>{dots}</svg>
            <figcaption>The official closing level on each trading day.{(
                changed.Count == 0 ? "" : " The dashed line shows the levels as first published."
            )}</figcaption></figure>

            """
        );
    }

    /// <summary>1, 2 or 5 times a power of ten, for at most six lines.</summary>
    private static decimal Step(decimal range)
    {
        for (var power = 0.01m; ; power = (power * 10).ToPlaces(Math.Max(power.Scale - 1, 0)))
        {
            if (new[] { power, 2 * power, 5 * power }.FirstOrDefault(step => 5 * step >= range) is > 0 and var found)
                return found;
        }
    }
}
