namespace PedFlow.Models.Kernels;

/// <summary>A solver's link to its caller: stops it when asked to, and reports its progress at most a thousand times.</summary>
internal sealed class RunMonitor(double total, IProgress<double>? progress, CancellationToken cancellation)
{
    private double reported;

    public void Reached(double done)
    {
        cancellation.ThrowIfCancellationRequested();
        if (done - reported >= total / 1000 || done == total)
        {
            reported = done;
            progress?.Report(total > 0 ? done / total : 1);
        }
    }
}
