using System.Runtime.ExceptionServices;

namespace PedFlow.Engine.Running;

/// <summary>
/// The run's threads, <c>--jobs</c> in all. A free thread takes the most urgent task, and if there is none,
/// joins a loop that a running task has shared.
/// </summary>
internal sealed class WorkerPool(int threads)
{
    private readonly object gate = new();
    private readonly Queue<Action> immediate = [];
    private readonly PriorityQueue<Posted, double> tasks = new();
    private readonly List<SharedLoop> loops = [];
    private int unfinished;

    // How many of the threads are spoken for, by tasks and by guests of loops.
    private int busy;
    private ExceptionDispatchInfo? fault;

    public int Threads => threads;

    /// <param name="task">The work.</param>
    /// <param name="urgency">The higher, the sooner.</param>
    /// <param name="width">How many threads it counts as. Less urgent tasks wait with it until so many are free.</param>
    public void Post(Action task, double urgency, int width = 1)
    {
        lock (gate)
        {
            unfinished++;
            tasks.Enqueue(new(task, Math.Min(width, threads)), -urgency);
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Posts a quick task, ahead of all that have an urgency.</summary>
    public void PostFirst(Action task)
    {
        lock (gate)
        {
            unfinished++;
            immediate.Enqueue(task);
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Posts <paramref name="task"/> once work that needs none of the threads is done.</summary>
    public void PostAfter(Task elsewhere, Action task)
    {
        lock (gate)
        {
            unfinished++;
        }

        elsewhere.ContinueWith(_ => Run(() => PostFirst(task)), TaskScheduler.Default);
    }

    /// <summary>Works, on this thread and the others, until every task and all that they post are done.</summary>
    public void Drain()
    {
        List<Thread> others = [];
        while (others.Count < threads - 1)
        {
            others.Add(new(Work) { IsBackground = true });
            others[^1].Start();
        }

        Work();
        others.ForEach(thread => thread.Join());
        Interlocked.Exchange(ref fault, null)?.Throw();
    }

    public void ForEach(int count, Action<int> body)
    {
        var loop = new SharedLoop(count, body);
        lock (gate)
        {
            loops.Add(loop);
            Monitor.PulseAll(gate);
        }

        loop.Work();
        lock (gate)
        {
            loops.Remove(loop);
            while (loop.Guests > 0)
            {
                Monitor.Wait(gate);
            }
        }

        loop.Fault?.Throw();
    }

    private void Work()
    {
        while (Next() is { } work)
        {
            work();
        }
    }

    private Action? Next()
    {
        lock (gate)
        {
            for (; unfinished > 0; Monitor.Wait(gate))
            {
                if (immediate.TryDequeue(out var task))
                {
                    return () => Run(task);
                }

                if (tasks.TryPeek(out var next, out _) && busy + next.Width <= threads)
                {
                    busy += tasks.Dequeue().Width;
                    return () => Run(next.Task, next.Width);
                }

                if (busy < threads && loops.Find(loop => loop.IsOpen) is { } open)
                {
                    busy++;
                    open.Guests++;
                    return () => Join(open);
                }
            }

            return null;
        }
    }

    private void Run(Action task, int width = 0)
    {
        try
        {
            task();
        }
        catch (Exception error)
        {
            fault ??= ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            busy -= width;
            if (--unfinished == 0 || width > 1 || (width == 1 && tasks.Count > 0))
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Join(SharedLoop loop)
    {
        loop.Work();
        lock (gate)
        {
            busy--;
            loop.Guests--;
            Monitor.PulseAll(gate);
        }
    }

    private sealed record Posted(Action Task, int Width);

    private sealed class SharedLoop(int count, Action<int> body)
    {
        private int taken;

        public int Guests { get; set; }

        public ExceptionDispatchInfo? Fault { get; private set; }

        public bool IsOpen => Fault is null && Volatile.Read(ref taken) < count;

        public void Work()
        {
            try
            {
                for (int next; Fault is null && (next = Interlocked.Increment(ref taken)) <= count;)
                {
                    body(next - 1);
                }
            }
            catch (Exception error)
            {
                Fault ??= ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
