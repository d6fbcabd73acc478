using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Side = System.Func<(double Seconds, double Answer)>;

namespace PedFlow.Benchmarks;

/// <summary>
/// Prints the kernels' rows of docs/performance.md. The two sides of a row run in turn, and its ratio is the median over those
/// pairs of processor times, without start-up. So a machine whose speed drifts still gives steady ratios.
/// </summary>
internal static class KernelRows
{
    private static readonly string[] Methods = ["exact", "fixed-step"];

    public static int Print(string[] args)
    {
        var only = new Argument<string[]>("text") { Description = "Runs only the rows whose names have one of these." };
        var rounds = new Option<int>("--rounds") { Description = "Pairs of runs for each row.", DefaultValueFactory = _ => 11 };
        var other = new Option<FileInfo>("--against") { Description = "Another version's PedFlow.Models.dll, for more rows." };
        var command = new RootCommand("Times the kernels against their baselines. Those in C need gcc.")
        {
            only, rounds, other.AcceptExistingOnly(),
        };
        command.SetAction(given =>
        {
            Console.WriteLine("| row | ratio | lowest | highest | seconds | baseline's |\n|---|---|---|---|---|---|");
            foreach (var (name, ours, baseline) in Rows(given.GetValue(other)))
            {
                if (given.GetValue(only) is not { Length: > 0 } texts || texts.Any(name.Contains))
                {
                    Console.WriteLine(Measure(name, ours, baseline, Math.Max(given.GetValue(rounds), 1)));
                }
            }
        });
        return command.Parse(args).Invoke();
    }

    private static IEnumerable<(string Name, Side Ours, Side Baseline)> Rows(FileInfo? otherLibrary)
    {
        foreach (string method in Methods)
        {
            yield return ($"{method} / C", Timed(() => KernelWork.RedLight(method, 5000)), InC("ensemble", "centroid", method));
        }

        foreach (int cells in (int[])[1280, 5120])
        {
            var baseline = InC("pde", "peak", $"{cells}", "-mprefer-vector-width=512", "-ffast-math");
            yield return ($"PDE, {cells} cells / C", Timed(() => KernelWork.Pde(cells)), baseline);
        }

        foreach (var (method, cells) in from method in Methods from cells in (int[])[20, 100, 400, 1400] select (method, cells))
        {
            Side Stream(bool open) => Timed(() => KernelWork.Stream(method, cells, open));
            yield return ($"open {method}, {cells} cells / ring", Stream(open: true), Stream(open: false));
        }

        if (otherLibrary is null)
        {
            yield break;
        }

        (string Work, object[] Arguments)[] rings =
        [
            .. Methods.Select(method => (nameof(KernelWork.RedLight), new object[] { method, 2000 })),
            .. Methods.Select(method => (nameof(KernelWork.Frames), new object[] { method, 4000 })),
            (nameof(KernelWork.Pde), [1280]), (nameof(KernelWork.LatticeEquations), [210.0]), (nameof(KernelWork.Closure), [3]),
        ];
        var otherWork = KernelWorkWith(otherLibrary);
        foreach (var (work, arguments) in rings)
        {
            Side Of(Type type) => Timed(() => (double)type.GetMethod(work)!.Invoke(null, arguments)!);
            yield return ($"{work}({string.Join(", ", arguments)}) / other version", Of(typeof(KernelWork)), Of(otherWork));
        }
    }

    private static string Measure(string name, Side ours, Side baseline, int rounds)
    {
        // This first pair also warms both sides up.
        var (answer, expected) = (ours().Answer, baseline().Answer);
        if (!(Math.Abs(answer / expected - 1) < 0.05))
        {
            throw new InvalidOperationException($"{name}: the problems differ. The sides give {answer} and {expected}.");
        }

        (double Ours, double Baseline)[] pairs =
            [.. Enumerable.Range(0, rounds).Select(_ => (ours().Seconds, baseline().Seconds))];
        double[] ratios = [.. pairs.Select(pair => pair.Ours / pair.Baseline)];
        double Median(IEnumerable<double> values) => values.Order().ElementAt(rounds / 2);
        return $"| {name} | {Median(ratios):F2} | {ratios.Min():F2} | {ratios.Max():F2} "
            + $"| {Median(pairs.Select(pair => pair.Ours)):F2} | {Median(pairs.Select(pair => pair.Baseline)):F2} |";
    }

    private static Side Timed(Func<double> work) => () =>
    {
        var start = Environment.CpuUsage.TotalTime;
        double answer = work();
        return ((Environment.CpuUsage.TotalTime - start).TotalSeconds, answer);
    };

    /// <summary>A program of the folder baselines/. It prints names and values, among them the seconds of its kernel.</summary>
    private static Side InC(string name, string answer, string argument, params string[] flags)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "baselines", name);
        var compiled = new Lazy<string>(() => Run("gcc", ["-O3", "-march=native", .. flags, "-o", path, $"{path}.c", "-lm"]));
        return () =>
        {
            _ = compiled.Value;
            string[] words = Run(path, [argument]).Split();
            double After(string word) => double.Parse(words[Array.IndexOf(words, word) + 1], CultureInfo.InvariantCulture);
            return (After("seconds"), After(answer));
        };
    }

    private static string Run(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }

    /// <summary>A second copy of <see cref="KernelWork"/>, which calls another build of the library.</summary>
    private static Type KernelWorkWith(FileInfo library)
    {
        var context = new AssemblyLoadContext(library.FullName);
        context.LoadFromAssemblyPath(library.FullName);
        return context.LoadFromAssemblyPath(Assembly.GetExecutingAssembly().Location).GetType(typeof(KernelWork).FullName!)!;
    }
}
