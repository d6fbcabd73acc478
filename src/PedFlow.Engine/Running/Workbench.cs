using PedFlow.Engine.Storage;

namespace PedFlow.Engine.Running;

/// <summary>What a process has for computing stages.</summary>
internal sealed record Workbench(CacheFolder Cache, Scratch Scratch, WorkerPool Pool, CancellationToken Cancellation);
