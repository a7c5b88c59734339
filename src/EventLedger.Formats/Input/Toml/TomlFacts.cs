namespace EventLedger.Formats.Input;

/// <summary>A TOML file holds one index of the user's own, or one change to a rule book.</summary>
internal static class TomlFacts
{
    private const string Parameters = "parameters.";
    private const string AllShare = "ALL-SHARE";

    public static ReadPart Read(Decoding text, Findings findings)
    {
        var source = text.Start(Limits.TomlBytes + 1);
        if (source.Length > Limits.TomlBytes)
            throw new UnreadableException(
                $"It is larger than {Limits.InWords(Limits.TomlBytes)}",
                "Keep one index or one change to a file"
            );
        var before = findings.Count;
        var keys = new TomlKeys(source.ReplaceLineEndings("\n").Replace('\u00A0', ' '), findings);
        var isChange = keys.Names.Any(key => key == "rule_book" || key.StartsWith(Parameters, StringComparison.Ordinal));
        IFact fact = isChange ? Change(keys) : Index(keys);
        keys.RefuseOthers();
        foreach (var problem in fact.Problems().Where(problem => !keys.IsRefused(problem.Field)))
            findings.Add(problem, keys.LineOf(problem.Field));
        return new(
            $"{text.Name} TOML; {(isChange ? "a change to a rule book" : "an index definition")}",
            findings.Count == before ? [new(fact, keys.LineOf(isChange ? "rule_book" : "code"))] : [],
            []
        );
    }

    private static IndexDefinition Index(TomlKeys keys)
    {
        var code = keys.Text("code", required: true)?.ToUpperInvariant() ?? "";
        var index = new IndexDefinition(
            code,
            keys.Text("name", required: true) ?? "",
            code,
            Word<Treatments>(keys, "corporate_actions", required: true) ?? Treatments.Europe,
            CurrencyOf(keys),
            keys.Text("calendar")?.ToLowerInvariant() ?? TradingCalendar.Euronext,
            [.. (keys.Texts("markets") ?? []).Select(market => market.ToUpperInvariant()).Distinct()],
            Review: keys.Text("review")?.ToUpperInvariant(),
            Capping: keys.Text("capping")?.ToUpperInvariant()
        );
        var weighting = Word<Weighting>(keys, "weighting", required: false);
        if (index.Review != AllShare)
            return index with { Weighting = weighting ?? Weighting.FreeFloat };
        if (weighting is not (null or Weighting.Full))
            keys.Refuse(
                "weighting",
                "An all-share index counts all listed shares",
                "Remove the line, or write \"full\"",
                weighting.Value.Word()
            );
        return index with { Kind = IndexKind.AllShare, Weighting = Weighting.Full, Review = null, HasSectors = true };
    }

    private static RuleBookVersion Change(TomlKeys keys)
    {
        var (book, version) = (keys.Text("rule_book", required: true), keys.Label("version"));
        var (effective, reason) = (keys.Date("effective"), keys.Text("reason", required: true));
        var names = keys
            .Names.Where(key => key.StartsWith(Parameters, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (names.Count == 0)
            keys.Refuse(
                "parameters",
                "No parameter is changed",
                "Add a [parameters] table with lines such as BEL20.velocity.member = \"15%\""
            );
        return new(
            book ?? "",
            version ?? "",
            [.. names.Select(key => new Parameter(key[Parameters.Length..], keys.Number(key) ?? 0))],
            effective,
            reason
        );
    }

    private static Currency CurrencyOf(TomlKeys keys)
    {
        var text = keys.Text("currency") ?? "EUR";
        if (Currency.Parse(text) is null)
            keys.Refuse("currency", "It is not a currency", "Use three letters, such as EUR", text);
        return Currency.Parse(text) ?? Currency.Euro;
    }

    private static T? Word<T>(TomlKeys keys, string key, bool required)
        where T : struct, Enum
    {
        if (keys.Text(key, required) is not { } text)
            return null;
        if (Words.Parse<T>(text) is null)
            keys.Refuse(key, "It is not a word that this key takes", $"Use one of {string.Join(", ", Words.All<T>())}", text);
        return Words.Parse<T>(text);
    }
}
