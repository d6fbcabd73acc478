using Microsoft.Data.Sqlite;
using PedFlow.Store;

namespace PedFlow.Tests.EndToEnd;

public sealed class DamageTests : IDisposable
{
    private const string Database = ".pedflow/cache.db";
    private readonly Project project = new();
    private readonly SortedDictionary<string, string> right;

    public DamageTests()
    {
        project.Computed();
        right = project.Results();
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void A_damaged_or_missing_object_is_recomputed()
    {
        File.WriteAllText(project.ObjectOf("results/pde.csv"), "rot");
        File.Delete(project.ObjectOf("results/start.csv"));
        Directory.Delete(project["results"], recursive: true);
        Assert.Contains("damaged", project.Run("status").Reason("start"));
        Assert.Equal(["pde", "start"], project.Computed());
        Assert.Equal(right, project.Results());
    }

    [Fact]
    public void A_power_cut_that_leaves_every_new_file_empty_costs_only_the_work()
    {
        var results = project.Files("results", "*").Except(project.Files("results", "*.lock.json"));
        foreach (string path in results.Concat(project.Files(".pedflow/objects", "*")))
        {
            File.WriteAllBytes(path, []);
        }

        Assert.Empty(project.Run("reproduce-all").Expect(0).In("cached"));
        Assert.Equal(right, project.Results());
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(60, 4000)]
    [InlineData(4096, 1 << 20)]
    [InlineData(8192 + 4096, 4096)]
    public void A_damaged_database_is_set_aside_and_rebuilt(int start, int length)
    {
        byte[] bytes = File.ReadAllBytes(project[Database]);
        Array.Fill(bytes, (byte)0xAB, start, Math.Min(length, bytes.Length - start));
        project.Write(Database, bytes);
        Assert.Contains("damaged", project.Run("status").Expect(0).Error);
        Assert.Equal(bytes, File.ReadAllBytes(project[Database]));

        Assert.Contains("set aside", project.Run("reproduce-all").Expect(0).Error);
        Assert.Single(project.Files(".pedflow", "cache.db.damaged-*"));
        Assert.Equal(right, project.Results());
        Assert.Empty(project.Computed());
    }

    [Fact]
    public void No_damaged_byte_of_the_header_blocks_a_run()
    {
        byte[] sound = File.ReadAllBytes(project[Database]);
        foreach (int offset in new[] { 0, 16, 18, 19, 20, 21, 28, 31, 40, 47, 52, 59, 60, 61, 62, 68, 92 })
        {
            byte[] bytes = [.. sound];
            bytes[offset] = (byte)'x';
            project.Write(Database, bytes);
            project.Run("status").Expect(0);
            Assert.Equal(bytes, File.ReadAllBytes(project[Database]));
            project.Run("run", "start").Expect(0);
        }
    }

    [Theory]
    [InlineData("DROP TABLE Results")]
    [InlineData("ALTER TABLE Results RENAME COLUMN Checksum TO Chccksum")]
    [InlineData("ALTER TABLE Runs DROP COLUMN GitDirty")]
    [InlineData("PRAGMA user_version = 2021161080")]
    [InlineData("PRAGMA user_version = 0; DROP TABLE __EFMigrationsHistory")]
    public void A_database_that_passes_the_check_of_sqlite_keeps_its_history(string statement)
    {
        Execute(statement);
        project.Computed();
        Assert.Empty(project.Files(".pedflow", "cache.db.damaged-*"));
        Assert.Equal(4, project.Run("history", "1").Expect(0).In("ran").Length);
        Assert.Empty(project.Computed());
    }

    [Fact]
    public void A_statement_that_fails_on_a_sound_database_leaves_it_in_place()
    {
        Execute("CREATE TRIGGER refuse BEFORE INSERT ON Runs BEGIN SELECT RAISE(ABORT, 'refused'); END");
        Assert.Contains("left as it is", project.Run("run").Expect(1).Error);
        Assert.Single(project.Files(".pedflow", "cache.db*"));
    }

    [Fact]
    public void Several_runs_that_find_one_damaged_database_all_succeed()
    {
        project.Write(Database, new string('x', 5000));
        Enumerable.Range(0, 3).Select(_ => project.Start("run")).ToList().ForEach(run => run.Wait().Expect(0));
        Assert.Single(project.Files(".pedflow", "cache.db.damaged-*"));
    }

    [Theory]
    [InlineData("UPDATE Results SET Result = replace(Result, '\"summary\": {', '\"summary\": {\"x\": 1, ')")]
    [InlineData("UPDATE Results SET Result = '{\"outputs\": 3'")]
    public void Damage_that_sqlite_does_not_see_is_survived(string statement)
    {
        Execute(statement);
        Assert.Equal(4, project.Computed().Length);
        Assert.Equal(right, project.Results());
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99")]
    [InlineData("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99')")]
    public void A_database_from_a_newer_version_is_refused_and_left_untouched(string statement)
    {
        Execute(statement);
        var before = project.Results(".pedflow");
        foreach (string command in new[] { "reproduce-all", "status", "history", "gc", "verify" })
        {
            Assert.Contains("newer", project.Run(command).Expect(2).Error);
        }

        Assert.Equal(before, project.Results(".pedflow"));
    }

    [Fact]
    public async Task A_busy_database_is_waited_for()
    {
        using var other = new Sql(project[Database], SqliteOpenMode.ReadWrite);
        other.Execute("BEGIN EXCLUSIVE");
        var run = Task.Factory.StartNew(() => project.Run("run", "--set", "epsilon=0.6"), TaskCreationOptions.LongRunning);
        await Task.Delay(TimeSpan.FromSeconds(4));
        Assert.False(run.IsCompleted);
        other.Execute("COMMIT");
        Assert.Equal(["l1", "pde"], (await run).Expect(0).In("ran"));
    }

    [Fact]
    public void A_result_edited_by_hand_is_moved_aside_and_restored()
    {
        project.Write("results/pde.csv", "my notes");
        Assert.Contains("changed by hand", project.Run("status").Reason("pde"));
        var run = project.Run("reproduce-all").Expect(0);
        string aside = Assert.Single(project.Files("results/.edited", "*"));
        Assert.Equal("my notes", File.ReadAllText(aside));
        Assert.Contains(Path.GetDirectoryName(aside)!, run.Error);
        Assert.Empty(run.In("ran"));
        Assert.Equal(right, project.Results());
    }

    [Fact]
    public void A_result_of_other_settings_is_no_edit_even_after_gc()
    {
        project.Computed("--set", "epsilon=0.9");
        project.Run("gc").Expect(0);
        Assert.DoesNotContain("warning", project.Run("run").Expect(0).Error);
        Assert.Equal(right, project.Results());
    }

    [Fact]
    public void An_edited_result_of_a_removed_stage_stays()
    {
        project.Write("results/l1.csv", "my notes");
        project.Edit("\"l1\"", "\"error\"");
        project.Computed();
        Assert.Equal("my notes", project.Read("results/l1.csv"));
    }

    [Fact]
    public void A_broken_lock_is_moved_aside_and_a_newer_one_refused()
    {
        project.Write("results/pipeline.lock.json", "<<<<<<< HEAD");
        Assert.Contains("damaged", project.Run("verify").Expect(2).Error);
        project.Computed();
        Assert.Equal("<<<<<<< HEAD", File.ReadAllText(Assert.Single(project.Files("results/.edited", "*"))));
        Assert.Equal(right, project.Results());

        project.Edit("\"version\": 1", "\"version\": 2", "results/pipeline.lock.json");
        Assert.Contains("newer", project.Run("reproduce-all").Expect(2).Error);
        Assert.Contains("\"version\": 2", project.Read("results/pipeline.lock.json"));
    }

    [Fact]
    public void A_result_that_cannot_be_copied_out_is_still_cached()
    {
        project.Write("results/pde.csv", "an edit");
        project.Write("results/.edited", "in the way of the folder that the edit would be moved to");
        Assert.Equal(["pde"], project.Run("run", "--set", "epsilon=0.6").Expect(1).In("failed"));
        File.Delete(project["results/pde.csv"]);
        Assert.Equal(["l1"], project.Computed("--set", "epsilon=0.6"));
    }

    [Fact]
    public void Another_pipeline_of_the_same_name_leaves_the_lock_and_the_results()
    {
        project.Write("sub/pipeline.json", Project.OfStages(""" "other": { "kind": "initial-data", "length": 5 }"""));
        Assert.Contains("left alone", project.Run("reproduce-all", "--pipeline", project["sub/pipeline.json"]).Expect(0).Error);
        Assert.Equal(right, project.Results().Where(file => file.Key != "other.csv"));
    }

    [Fact]
    public void Gc_refuses_when_it_cannot_tell_what_is_needed()
    {
        project.Run("gc", "--set", "epsilon=0.6").Expect(2);
        project.Write("results/study.lock.json", "<<<<<<< HEAD");
        Assert.Contains("study.lock.json: this lock is damaged", project.Run("gc").Expect(2).Error);
    }

    private void Execute(string statement)
    {
        using var sql = new Sql(project[Database], SqliteOpenMode.ReadWrite);
        sql.Execute(statement);
    }
}
