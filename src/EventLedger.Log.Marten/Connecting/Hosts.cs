using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>
/// Picks one of a database's hosts, and stays with it until it fails or changes its role. The driver's own list of hosts goes
/// back to the first whenever that answers again, which after a failover is the old primary.
/// </summary>
internal sealed class Hosts(DatabaseSettings settings)
{
    private const string Writable = "NOT pg_is_in_recovery() AND current_setting('default_transaction_read_only') = 'off'";
    private const string Any = "true";

    /// <summary>For each value of target_session_attrs, what a server must meet. The best comes first.</summary>
    private static readonly OrderedDictionary<string, string[]> Conditions = new()
    {
        ["any"] = [Any],
        ["read-write"] = [Writable],
        ["read-only"] = [$"NOT ({Writable})"],
        ["primary"] = ["NOT pg_is_in_recovery()"],
        ["standby"] = ["pg_is_in_recovery()"],
        ["prefer-standby"] = ["pg_is_in_recovery()", Any],
    };

    private readonly Host[] all = [.. settings.Addresses.All.Select(address => new Host(address, settings))];
    private volatile Host? last;
    private volatile bool settled;

    public static IEnumerable<string> Roles => Conditions.Keys;

    /// <summary>SQL that is true on a server that has the role. Behind a pooler, a connection outlives a change of role.</summary>
    public string HasRole => Conditions[settings.Role][^1];

    public NpgsqlDataSource Source => (last ?? all[0]).Source;

    public NpgsqlConnection Open()
    {
        var (faults, current) = (new OrderedDictionary<Host, NpgsqlException>(), last);
        if (settled && Try(current!, Any, faults) is { } usual)
            return usual;
        settled = false;
        foreach (var condition in Conditions[settings.Role])
        {
            foreach (var host in all.OrderBy(host => host != current).Where(host => !faults.ContainsKey(host)))
            {
                if (Try(host, condition, faults) is not { } connection)
                    continue;
                last = host;
                settled = true;
                return connection;
            }
        }
        throw all.Length == 1 && faults.Count == 1 ? faults[all[0]] : NoneFits(faults);
    }

    /// <summary>The next connection is checked for its role.</summary>
    public void Doubt() => settled = false;

    /// <summary>Closes the pooled connections, which a server's restart leaves dead.</summary>
    public void Clear()
    {
        Doubt();
        Array.ForEach(all, host => host.Clear());
    }

    private static NpgsqlConnection? Try(
        Host host,
        string condition,
        OrderedDictionary<Host, NpgsqlException> faults,
        bool again = false
    )
    {
        NpgsqlConnection? connection = null;
        try
        {
            connection = host.Open();
            if (condition == Any || connection.Rows($"SELECT {condition}", row => row.GetBoolean(0))[0])
                return connection;
        }
        catch (NpgsqlException fault) when (!Failures.IsRefusedLogin(fault))
        {
            connection?.Dispose();
            host.Clear();
            // A pooled connection that has died says nothing about its server.
            if (connection is not null && !again)
                return Try(host, condition, faults, again: true);
            faults[host] = fault;
        }
        connection?.Dispose();
        return null;
    }

    private NpgsqlException NoneFits(OrderedDictionary<Host, NpgsqlException> faults)
    {
        var reasons = all.Select(host =>
            faults.TryGetValue(host, out var fault)
                ? Failures.Explain(host.Address.ToString(), fault)
                : $"{host.Address} has another role. Check target_session_attrs, or wait for the failover to end"
        );
        var text = $"has no host that is up and fits target_session_attrs={settings.Role}. {string.Join(". ", reasons)}";
        return new(text, new SetupException(text));
    }
}
