using System.Security.Authentication;
using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace EventLedger.Log.Marten;

/// <summary>What went wrong with the database, and what to do about it.</summary>
internal static class Failures
{
    /// <summary>The driver's own exception, which Marten wraps. Null if the fault is not the database's.</summary>
    public static NpgsqlException? Cause(Exception? fault) =>
        fault switch
        {
            null or StoreException => null,
            NpgsqlException cause => cause,
            _ => Cause(fault.InnerException),
        };

    public static bool IsLostConnection(NpgsqlException fault) =>
        fault
            // The third is what PgBouncer says when it has lost its server.
            is PostgresException { SqlState: AdminShutdown or CrashShutdown or ProtocolViolation }
                or { InnerException: IOException };

    /// <summary>As in libpq, no further host is tried after this.</summary>
    public static bool IsRefusedLogin(NpgsqlException fault) =>
        fault is PostgresException { SqlState: InvalidPassword or InvalidAuthorizationSpecification or InvalidCatalogName };

    public static bool IsOfTls(Exception? fault) =>
        fault is TlsException or AuthenticationException || (fault is not null && IsOfTls(fault.InnerException));

    public static string Explain(string server, NpgsqlException fault) =>
        fault is PostgresException refusal
            ? refusal.SqlState switch
            {
                InvalidPassword or InvalidAuthorizationSpecification =>
                    $"{server} refused the user or the password ({refusal.MessageText}). "
                        + "Check the user in the URL, sslmode and sslcert, and PGPASSWORD or .pgpass",
                InvalidCatalogName => $"{server} does not exist. Check the database's name, or make it with createdb",
                InsufficientPrivilege => $"{server} does not let this user do that ({refusal.MessageText}). Ask for the grant",
                ReadOnlySqlTransaction => $"{server} is read-only. Name the primary as the host, and a replica with replica=",
                DiskFull => $"The disk of {server} is full. Free some space and try again",
                LockNotAvailable => $"{server} is locked by another writer. Try again when it has finished",
                AdminShutdown or CrashShutdown or CannotConnectNow =>
                    $"{server} is stopping or starting. Try again when it is up",
                UndefinedTable or UndefinedColumn =>
                    $"{server} lacks a part of the ledger ({refusal.MessageText}). Run rebuild, or restore from an export",
                _ => $"{server} failed: {refusal.MessageText}",
            }
        : fault.GetBaseException() is SetupException setup ? $"{server} {setup.Message}"
        : $"{server} cannot be reached ({fault.GetBaseException().Message.TrimEnd('.')}). "
            + "Check that it is running, and the host, port, sslmode and certificates";
}
