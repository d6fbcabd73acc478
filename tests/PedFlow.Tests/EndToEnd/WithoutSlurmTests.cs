namespace PedFlow.Tests.EndToEnd;

public sealed class WithoutSlurmTests
{
    [Fact]
    public void The_error_says_that_slurm_is_missing_and_local_runs_need_nothing()
    {
        using var project = new Project() { Environment = { ["PATH"] = "" } };
        Assert.Contains("Slurm is not installed", project.Start("run", "--executor", "slurm").Wait().Expect(2).Error);
        Assert.False(Directory.Exists(project[".pedflow"]));
        project.Start("run").Wait().Expect(0);
    }

    [Fact]
    public void A_task_refuses_other_code_than_the_submitters_and_opens_no_database()
    {
        using var project = new Project(pipeline: null);
        project.Write(".pedflow/slurm/batch/0.json", $$"""{ "version": 1, "code": "{{new string('0', 64)}}", "orders": [{ "name": "order" }] }""");
        project.Run("slurm-task", project[".pedflow/slurm/batch"], "0").Expect(1);
        Assert.Contains("refused to run", project.Read(".pedflow/slurm/batch/0.order.failed"));
        Assert.Empty(project.Files(".pedflow", "cache.db*"));
    }
}
