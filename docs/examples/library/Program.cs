using PedFlow.Models;

// Two packed groups walk towards each other in a corridor of 280 m, on cells of 0.2 m.
var scenario = new Scenario(
    right: Crowd.FromBlocks(280, new Block(From: 60, To: 68, Density: 1)),
    left: Crowd.FromBlocks(280, new Block(From: 212, To: 220, Density: 1)),
    Speeds.WithSlowdown(c0: 0.8, a: 3),
    cells: 1400,
    times: [210]);

Snapshot lattice = Ensemble.Exact(scenario, seed: 7).Run(replicas: 2000)[0].Mean;
Report("PDE", CentralUpwind.Solve(scenario, new CentralUpwindOptions { Epsilon = 0.2 })[0]);
Report("Closure", ClusterClosure.Solve(scenario, window: 3)[0]);

void Report(string model, Snapshot snapshot)
{
    double error = Profile.L1Distance(
        Profile.OnGrid(scenario.Grid, lattice.Right.Span), Profile.OnGrid(scenario.Grid, snapshot.Right.Span));
    Console.WriteLine($"{model}: {error:F1} m from the lattice model, of a mass of 8 m");
}
