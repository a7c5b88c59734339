namespace EventLedger.Tests.Reviews;

internal static class IndexQueries
{
    public static string Instruments(this IEnumerable<Row> rows) =>
        string.Join(' ', rows.Select(row => row["instrument"]).Order(StringComparer.Ordinal));

    public static Row Of(this IEnumerable<Row> rows, string instrument) => rows.Single(row => row["instrument"] == instrument);

    extension(Desk desk)
    {
        public string Members(string index, string day) => desk.Table($"composition {index} --date {day}").Instruments();

        public Constituent Line(string index, string day, string instrument)
        {
            var row = desk.Table($"composition {index} --date {day}").Of(instrument);
            return new(instrument, row.Number("shares"), row.Number("free_float"), row.Number("capping"));
        }

        public decimal Level(string index, string day) =>
            desk.Table($"levels {index} --from {day} --to {day}").Single().Number("level");

        /// <returns>The path of a change to a rule book, in quotes.</returns>
        public string RuleChange(string book, string effective, params string[] parameters) =>
            desk.Delivery(("change.toml", Market.RuleChange(book, effective, parameters)));
    }
}
