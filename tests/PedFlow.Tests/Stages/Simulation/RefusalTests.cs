using static PedFlow.Tests.Stages.Simulation.SimulationPipeline;

namespace PedFlow.Tests.Stages.Simulation;

public class RefusalTests
{
    private const string Model = "'initial': 'start', 'speeds': {'c0': 1, 'a': 2}";

    [Theory]
    [InlineData("{'blocks': [{'from': 0, 'to': 1, 'density': 1.5}]}", "1.5")]
    [InlineData("{'blocks': [{'from': 0, 'to': 1, 'density': -0.1}]}", "-0.1")]
    [InlineData(
        "{'blocks': [{'from': 4, 'to': 6, 'density': 1}, {'from': 0, 'to': 5, 'density': 1}]}", "overlaps the one from 0 to 5")]
    [InlineData("{'blocks': [{'from': 9, 'to': 1, 'density': 1}]}", "must end after it begins")]
    [InlineData("{'blocks': [{'from': 9, 'to': 11, 'density': 1}]}", "leaves the corridor")]
    [InlineData("{'sectors': [1, 6], 'capacity': 5}", "cannot hold 6")]
    [InlineData("{'sectors': [1, 2]}", "exactly one of")]
    [InlineData("{'blocks': [], 'file': 'blocks.csv'}", "exactly one of")]
    [InlineData("{}", "exactly one of")]
    [InlineData("{'random': {'pedestrians': 11, 'sectors': 2, 'capacity': 5}}", "at most 10")]
    [InlineData("{'random': {'pedestrians': 1, 'sectors': 100000, 'capacity': 100000}}", "limit")]
    public void A_wrong_crowd_is_refused_at_its_line(string crowd, string why)
    {
        var problem = Assert.Single(Problems([$"'start': {{'kind': 'initial-data', 'length': 10,\n'left': {crowd}}}"]));
        Assert.Contains(why, problem.Message);
        Assert.Equal((3, "start"), (problem.Place.Line, problem.Stage));
    }

    [Theory]
    [InlineData("ca-ensemble", "'replicas': 9, 'cells': 40, 'times': [3], 'dt': 0.75", "hop probability of 1.5")]
    [InlineData("ca-ensemble", "'replicas': 9, 'cells': 40, 'times': [0.3, 1], 'dt': 0.3", "multiple of \"dt\" 0.3, unlike 1.")]
    [InlineData("ca-ensemble", "'replicas': 9, 'cells': 40, 'times': [1], 'dt': 1e-300", "limit of 1,000,000,000 steps")]
    [InlineData("ca-ensemble", "'replicas': 9, 'cells': 40, 'times': [1], 'method': 'fixed-step'", "needs \"dt\"")]
    [InlineData("ca-ensemble", "'replicas': 9, 'cells': 40, 'times': [1e12]", "limit")]
    [InlineData("ca-ensemble", "'replicas': 0, 'cells': 40, 'times': [1]", "replicas")]
    [InlineData("mesoscopic", "'cells': 2000000000, 'times': [1]", "cells")]
    [InlineData("mesoscopic", "'cells': 100000, 'times': {'to': 200, 'every': 1}", "20,100,000 rows")]
    [InlineData("mesoscopic", "'cells': 40, 'times': [2, 1]", "must increase")]
    [InlineData("cluster-closure", "'cells': 40, 'times': [1], 'window': 6", "window")]
    [InlineData("cluster-closure", "'cells': 1000000, 'times': [0], 'window': 5", "1,024,000,000 states")]
    [InlineData("pde", "'cells': 40, 'times': [1], 'cfl': 1e-300", "\"cfl\" (1E-300)")]
    [InlineData("pde", "'cells': 100000, 'times': [100], 'epsilon': 5", "\"epsilon\" (5)")]
    [InlineData("pde", "'cells': 40, 'times': [1], 'theta': 3", "theta")]
    public void A_wrong_model_is_refused_at_its_line(string kind, string settings, string why)
    {
        var problem = Assert.Single(Problems([Start, $"'model': {{'kind': '{kind}', {Model}, {settings}}}"]));
        Assert.Contains(why, problem.Message);
        Assert.Equal((3, "model"), (problem.Place.Line, problem.Stage));
    }

    [Fact]
    public void Sectors_must_fit_an_ensembles_lattice_but_not_a_PDEs_grid()
    {
        var problem = Assert.Single(Problems([
            "'start': {'kind': 'initial-data', 'length': 10, 'right': {'sectors': [1, 2, 0], 'capacity': 5}}",
            $"'pde': {{'kind': 'pde', {Model}, 'cells': 16, 'times': [1]}}",
            $"'ca': {{'kind': 'ca-ensemble', {Model}, 'cells': 16, 'times': [1], 'replicas': 1}}"]));
        Assert.Equal("ca", problem.Stage);
        Assert.Contains("Set it to 15", problem.Message);
    }

    [Theory, InlineData(30, 1, "20 m and 30 m"), InlineData(20, 2, "no output time in common")]
    public void Results_that_cannot_be_compared_are_refused(double length, double time, string why) =>
        Assert.Contains(why, Assert.Single(Problems([
            Start, $"'other': {{'kind': 'initial-data', 'length': {length}}}",
            $"'a': {{'kind': 'pde', {Model}, 'cells': 16, 'times': [1]}}",
            $"'b': {{'kind': 'pde', {Model.Replace("start", "other")}, 'cells': 16, 'times': [{time}]}}",
            "'l1': {'kind': 'discrepancy', 'reference': 'a', 'candidate': 'b'}"])).Message);

    [Fact]
    public void A_fault_in_a_CSV_is_reported_with_that_file_and_its_line()
    {
        var problem = Assert.Single(Problems(
            ["'start': {'kind': 'initial-data', 'length': 10, 'right': {'file': 'blocks.csv'}}"],
            "Title\n\nfrom,to,density\n0,1,1\n\n2,3,60\n"));
        Assert.Equal(("blocks.csv", 6), (Path.GetFileName(problem.Place.File), problem.Place.Line));
    }
}
