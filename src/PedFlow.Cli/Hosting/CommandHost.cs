using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PedFlow.Cli.Commands;
using PedFlow.Cli.Display;

namespace PedFlow.Cli.Hosting;

/// <summary>The generic host, which owns logging and turns Ctrl+C and SIGTERM into an orderly stop.</summary>
internal static class CommandHost
{
    public static ExitCode Run(PedFlowCommand command, ParseResult arguments, Options options, Terminal terminal)
    {
        // The empty builder: no appsettings.json or environment variable can change what a pipeline gives, and it starts faster.
        var builder = Host.CreateEmptyApplicationBuilder(new() { ApplicationName = "pedflow" });
        builder.Logging.AddProvider(new TerminalLogger(terminal));
        builder.Services.Configure<ConsoleLifetimeOptions>(lifetime => lifetime.SuppressStatusMessages = true);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMinutes(1));
        CommandWorker? worker = null;
        builder.Services.AddHostedService(services => worker = new(
            command,
            stopping => new(arguments, options, terminal, services.GetRequiredService<ILogger<CommandWorker>>(), stopping),
            services.GetRequiredService<IHostApplicationLifetime>()));
        try
        {
            builder.Build().Run();
        }
        catch (OperationCanceledException)
        {
            // The signal came while the host was starting.
        }

        return worker?.ExitCode ?? ExitCode.Interrupted;
    }
}
