using CsCheck;
using PedFlow.Models.Tests.Twins;

namespace PedFlow.Models.Tests;

public class CentralUpwindTests
{
    [Theory, InlineData(0, 1, 0.5), InlineData(0.8, 1.5, 0.4), InlineData(0, 2, 0.3)]
    public void The_kernel_agrees_with_its_plain_twin(double epsilon, double theta, double cfl)
    {
        var options = new CentralUpwindOptions { Epsilon = epsilon, Theta = theta, Cfl = cfl };
        Assert.All([Scenarios.Meeting(Scenarios.Unequal, 101, 12), Scenarios.Nonhyperbolic(333, 20)], scenario =>
            Compare.Within(
                1e-10, new PlainCentralUpwind(scenario, options).Solve(), CentralUpwind.Solve(scenario, options)[0].Both()));
    }

    [Theory, InlineData(0), InlineData(0.8)]
    public void So_it_does_with_open_ends_and_speeds_per_direction(double epsilon)
    {
        var options = new CentralUpwindOptions { Epsilon = epsilon };
        void AssertAgrees(Scenario scenario) => Compare.Within(
            1e-7, new PlainCentralUpwind(scenario, options).Solve(), CentralUpwind.Solve(scenario, options)[0].Numbers());

        AssertAgrees(Scenarios.Rush(37, 20));

        // The kernel takes 128 edges at a time: just that many, one more, and several times as many.
        Assert.All([127, 128, 300], cells => AssertAgrees(Scenarios.Rush(cells, 2)));
        Gen.OneOf(Generate.Corridors, Generate.SlopedRings)
            .ForAll(40, scenario => AssertAgrees(scenario.With(times: [scenario.Times[^1]])));
    }

    [Fact]
    public void Solving_lazily_gives_the_same_snapshots_and_stops_when_asked_to() => Assert.Equal(
        CentralUpwind.Solve(Scenarios.Rush(20, 1, 5), new()).Bits(),
        CentralUpwind.SolveLazily(Scenarios.Rush(20, 1, 5, 1e15), new(), TestContext.Current.CancellationToken).Take(2).Bits());

    // With one direction the system is ρ_t + c0·(ρ(1 − ρ))_x = 0: a rise in density is a shock, and a fall is a fan.
    [Theory, InlineData(0, 1), InlineData(0.1, 0.6), InlineData(0.55, 0.9)]
    public void One_direction_converges_to_the_exact_Riemann_solution(double low, double high)
    {
        const double C0 = 0.8, Time = 15;
        double Exact(double x) =>
            x < 30 + C0 * (1 - low - high) * Time ? low : Math.Clamp((1 - (x - 70) / (C0 * Time)) / 2, low, high);
        var fine = new Grid(100, 64_000);
        var exact = Profile.OnGrid(fine, [.. Enumerable.Range(0, fine.Cells).Select(j => Exact(fine.Centre(j)))]);
        var right = Crowd.FromBlocks(100, new(0, 30, low), new(30, 70, high), new(70, 100, low));
        Assert.All([250, 1000, 4000], cells =>
        {
            var scenario = new Scenario(right, Crowd.FromBlocks(100), Speeds.WithSlowdown(C0, 3), cells, [Time]);
            var computed = Profile.OnGrid(scenario.Grid, CentralUpwind.Solve(scenario, new())[0].Right.Span);

            // Less than if each of the two jumps were out of place by one cell.
            Assert.InRange(Profile.L1Distance(exact, computed), 0, 2 * (high - low) * scenario.Grid.Spacing);
        });
    }

    [Theory, InlineData(0), InlineData(0.01)]
    public void The_scheme_is_of_second_order_on_smooth_data(double epsilon)
    {
        double[] Solve(int cells) =>
            CentralUpwind.Solve(Scenarios.Smooth(Scenarios.Unequal, cells, 0.2), new() { Epsilon = epsilon })[0].Both();
        Compare.Order(1.85, 2.1, 200, cells =>
            Solve(2 * cells).Chunk(2).Zip(Solve(cells), (fine, coarse) => Math.Abs(fine.Average() - coarse)).Average());
    }

    [Theory, InlineData(0, 1), InlineData(0, 2), InlineData(1, 1.5)]
    public void One_direction_stays_within_the_range_of_its_start(double epsilon, double theta) =>
        Generate.Rings.ForAll(60, ring =>
    {
        var alone = new Scenario(ring.Right, Crowd.FromBlocks(ring.Grid.Length), ring.Speeds, ring.Grid.Cells, ring.Times);
        var snapshots = CentralUpwind.Solve(alone, new() { Epsilon = epsilon, Theta = theta });
        double[] start = snapshots[0].Right.ToArray();
        Assert.All(snapshots[^1].Right.ToArray(), density => Assert.InRange(density, start.Min() - 1e-12, start.Max() + 1e-12));
    });

    [Theory, InlineData(2), InlineData(3)]
    public void With_the_papers_speeds_a_viscosity_of_one_cell_keeps_densities_between_zero_and_one(double a) =>
        Generate.Rings.ForAll(60, ring =>
        {
            var slowed = new Scenario(ring.Right, ring.Left, Speeds.WithSlowdown(1, a), ring.Grid.Cells, ring.Times);
            Assert.All(CentralUpwind.Solve(slowed, new() { Epsilon = 1 })[^1].Both(), density =>
                Assert.InRange(density, -1e-12, 1 + 1e-12));
        });

    // The local speeds bound the waves, but not the flow into a nearly full cell. The lattice models have no such fault.
    [Fact]
    public void Without_viscosity_the_papers_scheme_itself_overshoots_where_dense_crowds_meet()
    {
        var jam = new Scenario(
            Crowd.FromBlocks(40, new(0, 20, 0.7), new(20, 30, 1)), Crowd.FromBlocks(40, new Block(20, 30, 1)),
            Speeds.WithSlowdown(1, 3), 40, [3]);
        double plain = new PlainCentralUpwind(jam, new()).Solve().Max();
        Assert.InRange(plain, 1.001, 1.1);
        Assert.Equal(plain, CentralUpwind.Solve(jam, new())[0].Both().Max(), 1e-10);
    }

    [Fact]
    public void Viscosity_suppresses_the_oscillations_of_the_nonhyperbolic_case()
    {
        static double Variation(double epsilon)
        {
            double[] p = CentralUpwind.Solve(Scenarios.Nonhyperbolic(1280, 75), new() { Epsilon = epsilon })[0].Right.ToArray();
            return p.Zip(p[1..], (a, b) => Math.Abs(a - b)).Sum();
        }

        // From an independent implementation, to the one decimal that it gives.
        Compare.Within(0.05, [4.3, 2.2, 1.7], [Variation(0), Variation(0.5), Variation(1.5)]);
    }

    [Fact]
    public void A_blow_up_names_its_time_and_place()
    {
        var failure = Assert.Throws<NotFiniteNumberException>(
            () => CentralUpwind.Solve(Scenarios.Nonhyperbolic(420, 100), new() { Epsilon = 1.5, Cfl = 20 }));
        Assert.Matches(@"at t = [\d.]+ s, x = (1[3-9]|2[0-3])\d\.5 m", failure.Message);
    }

    [Theory, InlineData(-1, 1, 0.5), InlineData(double.NaN, 1, 0.5)]
    [InlineData(0, 0.9, 0.5), InlineData(0, 2.1, 0.5), InlineData(0, 1, 0)]
    public void Options_out_of_range_are_refused(double epsilon, double theta, double cfl) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new CentralUpwindOptions { Epsilon = epsilon, Theta = theta, Cfl = cfl });
}
