using Npgsql;

namespace EventLedger.Log.Marten;

/// <summary>A pool of connections to one server.</summary>
internal sealed class Host(Address address, DatabaseSettings settings)
{
    private readonly Lazy<NpgsqlDataSource> usual = new(() => Build(address, settings, plain: address.IsSocket));
    private readonly Lazy<NpgsqlDataSource> plain = new(() => Build(address, settings, plain: true));
    private volatile bool fellBack;

    public Address Address => address;

    public NpgsqlDataSource Source => (fellBack ? plain : usual).Value;

    /// <summary>The driver lets through faults of name look-up and of certificates as they are.</summary>
    public NpgsqlConnection Open()
    {
        try
        {
            return OpenOrFallBack();
        }
        catch (Exception fault) when (fault is not NpgsqlException)
        {
            throw new NpgsqlException(fault.Message, fault);
        }
    }

    public void Clear()
    {
        if (usual.IsValueCreated)
            Source.Clear();
        fellBack = false;
    }

    private static NpgsqlDataSource Build(Address address, DatabaseSettings settings, bool plain)
    {
        var builder = new NpgsqlSlimDataSourceBuilder(settings.Driver).EnableArrays();
        var driver = builder.ConnectionStringBuilder;
        (driver.Host, driver.Port) = (address.Host, address.Port);
        if (address.IsSocket)
            (driver.TcpKeepAlive, driver.TcpKeepAliveTime, driver.TcpKeepAliveInterval) = (false, 0, 0);
        (plain ? settings.Tls with { Mode = "disable", Direct = false } : settings.Tls).ApplyTo(builder);
        builder.UsePasswordProvider(_ => Password(), (_, _) => ValueTask.FromResult(Password()));
        // Only built-in types are used, and asking the server for its list would slow every start.
        return builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();

        string Password() => settings.Passwords.For(address, driver.Database!, driver.Username!);
    }

    /// <summary>Under "prefer", libpq goes on without TLS if the handshake fails. If that fails too, the first fault says more.</summary>
    private NpgsqlConnection OpenOrFallBack()
    {
        try
        {
            return Source.OpenConnection();
        }
        catch (Exception fault) when (settings.Tls.Mode == "prefer" && !fellBack && Failures.IsOfTls(fault))
        {
            try
            {
                var connection = plain.Value.OpenConnection();
                fellBack = true;
                return connection;
            }
            catch (NpgsqlException)
            {
                throw new NpgsqlException(fault.Message, fault);
            }
        }
    }
}
