using System.Globalization;

namespace EventLedger.Log.Marten;

/// <summary>Each option's value: the URL's, or else its variable's. It collects the problems of the values that are asked for.</summary>
internal sealed class UrlOptions
{
    /// <summary>The options that are known, each with libpq's variable for it.</summary>
    private static readonly Dictionary<string, string?> Variables = new()
    {
        ["ledger"] = null,
        ["replica"] = null,
        ["commit_timeout"] = null,
        ["host"] = "PGHOST",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["passfile"] = "PGPASSFILE",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["options"] = "PGOPTIONS",
        ["application_name"] = "PGAPPNAME",
        ["fallback_application_name"] = null,
        ["keepalives"] = null,
        ["keepalives_idle"] = null,
        ["keepalives_interval"] = null,
        ["sslmode"] = "PGSSLMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["sslnegotiation"] = "PGSSLNEGOTIATION",
        ["ssl_min_protocol_version"] = "PGSSLMINPROTOCOLVERSION",
        ["ssl_max_protocol_version"] = "PGSSLMAXPROTOCOLVERSION",
        ["channel_binding"] = "PGCHANNELBINDING",
        // These have no effect here, and none on who is trusted or which server is reached.
        ["client_encoding"] = null,
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
        ["sslcompression"] = null,
        ["krbsrvname"] = null,
        ["gsslib"] = null,
        ["gssdelegation"] = null,
    };

    /// <summary>What the driver cannot honour, with the values that ask nothing of it.</summary>
    private static readonly (string Option, string? Variable, string[] Harmless)[] Unsupported =
    [
        ("hostaddr", "PGHOSTADDR", []),
        ("service", "PGSERVICE", []),
        ("require_auth", "PGREQUIREAUTH", []),
        ("requirepeer", "PGREQUIREPEER", []),
        ("sslcrl", "PGSSLCRL", []),
        ("sslcrldir", "PGSSLCRLDIR", []),
        ("sslpassword", null, []),
        ("sslcertmode", "PGSSLCERTMODE", ["allow"]),
        ("sslsni", "PGSSLSNI", ["1"]),
        ("gssencmode", "PGGSSENCMODE", ["disable", "prefer"]),
        ("load_balance_hosts", "PGLOADBALANCEHOSTS", ["disable"]),
        ("min_protocol_version", "PGMINPROTOCOLVERSION", ["3.0"]),
    ];

    private readonly Dictionary<string, string> given;
    private readonly Func<string, string?> variable;

    public UrlOptions(Dictionary<string, string> given, Func<string, string?> variable)
    {
        (this.given, this.variable) = (given, variable);
        foreach (var name in given.Keys.Except(Variables.Keys).Except(Unsupported.Select(one => one.Option)))
        {
            var shown = name.Length <= 40 && name.All(c => char.IsAsciiLetter(c) || c == '_') ? $", {name}" : "";
            Problems.Add(LedgerUrl.Refuse($"It has an unknown option{shown}", "Leave it out, or see docs/postgresql.md"));
        }
        foreach (var (option, name, harmless) in Unsupported)
        {
            if (Value(option, name) is not { } value || harmless.Contains(value))
                continue;
            var (source, remedy) = given.ContainsKey(option) ? ($"Its option {option}", "Leave it out") : (name, "Unset it");
            Problems.Add(
                harmless.Length == 0
                    ? LedgerUrl.Refuse($"{source} is not supported", remedy)
                    : LedgerUrl.Refuse($"{source} is supported only as {string.Join(" or ", harmless)}", remedy)
            );
        }
    }

    public List<Problem> Problems { get; } = [];

    /// <summary>Null where the default holds. An empty value in the URL asks for the default, whatever the variable says.</summary>
    public string? this[string option] => Value(option, Variables[option]);

    public string? Variable(string name) => variable(name) is { Length: > 0 } value ? value : null;

    /// <summary>Where libpq looks for a file that no option names.</summary>
    public string InHome(string onUnix, string onWindows) =>
        OperatingSystem.IsWindows()
            ? Path.Combine(Variable("APPDATA") ?? "", "postgresql", onWindows)
            : Path.Combine(Variable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), onUnix);

    public string? OneOf(string option, params string[] values)
    {
        // A script that failed to fill in the value must not get the default, which is the weaker one.
        var value = given.GetValueOrDefault(option) ?? this[option];
        if (value is null || values.Contains(value))
            return value;
        Refuse(option, $"cannot be '{UnreadableEventException.Printable(value)}'", $"Use one of {string.Join(", ", values)}");
        return null;
    }

    /// <summary>As in libpq, a negative number counts as 0.</summary>
    public int? Whole(string option)
    {
        if (this[option] is not { } text)
            return null;
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number))
            return Math.Max(number, 0);
        Refuse(option, $"cannot be '{UnreadableEventException.Printable(text)}'", "Give a whole number");
        return null;
    }

    /// <summary>Names the option or its variable, whichever gave the value.</summary>
    public void Refuse(string option, string fault, string remedy) =>
        Problems.Add(
            LedgerUrl.Refuse(
                $"{(given.ContainsKey(option) || this[option] is null ? $"Its {option}" : Variables[option])} {fault}",
                remedy
            )
        );

    private string? Value(string option, string? name) =>
        (given.GetValueOrDefault(option) ?? (name is null ? null : variable(name))) is { Length: > 0 } value ? value : null;
}
