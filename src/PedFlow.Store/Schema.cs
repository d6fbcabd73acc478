using Microsoft.EntityFrameworkCore;
using PedFlow.Engine;

namespace PedFlow.Store;

/// <summary>The version of the database: the number of its migrations, which each also writes to <c>user_version</c>.</summary>
internal static class Schema
{
    public const int Version = 1;

    /// <summary>What the migrations do to an empty database, as EF Core scripts it. A test keeps the two equal.</summary>
    public static string Script
    {
        get
        {
            using var reader = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream("Create.sql") ?? Stream.Null);
            return reader.ReadToEnd();
        }
    }

    /// <exception cref="BadInputException">The database is from a newer pedflow.</exception>
    public static bool IsCurrent(Sql sql)
    {
        long version = Number(sql, "PRAGMA user_version");
        if (version == Version)
        {
            version = Math.Max(version, Number(sql, "SELECT count(*) FROM __EFMigrationsHistory"));
        }

        return version <= Version ? version == Version : throw new BadInputException(
            new(sql.Connection.DataSource),
            $"this cache has version {version}, newer than the {Version} that this pedflow reads, and was left untouched. "
            + "Update pedflow, or choose another folder with --cache.");
    }

    /// <summary>Creates or migrates. The caller keeps other processes from doing the same.</summary>
    public static void Update(Sql sql)
    {
        if (Number(sql, "SELECT count(*) FROM sqlite_master") == 0)
        {
            sql.InTransaction(() => sql.Execute(Script));
        }
        else
        {
            Migrate(sql);
        }
    }

    /// <summary>Whether SQLite finds the file sound, with every table in it.</summary>
    public static bool IsSound(Sql sql) => sql.Scalar("PRAGMA integrity_check(1)") is "ok" && (!IsCurrent(sql)
        ? Number(sql, "SELECT count(*) FROM sqlite_master") == 0
        : Number(sql, "SELECT count(*) FROM sqlite_master WHERE name IN ('Results', 'Runs', 'StageVersions', 'RunStages')") == 4);

    private static void Migrate(Sql sql)
    {
        // EF Core's own lock is a row, which a killed migration leaves behind for ever.
        sql.Execute("DROP TABLE IF EXISTS __EFMigrationsLock");
        using var context = new CacheContext(sql.Connection);
        context.Database.Migrate();
        sql.Execute($"PRAGMA user_version = {Version}");
    }

    private static long Number(Sql sql, string query) => sql.Scalar(query) as long? ?? 0;
}
