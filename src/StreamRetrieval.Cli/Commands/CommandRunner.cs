using System.CommandLine;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using StreamRetrieval.Cli.Terminal;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The user asked for something that cannot be done. The tool exits with 2.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>What all commands share: exit codes, one-line errors, and stopping on a signal.</summary>
internal static class CommandRunner
{
    private const int Done = 0, Failed = 1, WrongUsage = 2;

    private static readonly Option<string> LogFormat = new Option<string>("--log-format") { Description = "Of what goes to standard error.", DefaultValueFactory = _ => "text" }.AcceptOnlyFromAmong("text", "json");

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && arguments.Length > 0)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            Console.Error.WriteLine($"error: {string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())}\nSee 'stream-retrieval {command}--help'.");
            return WrongUsage;
        }

        var code = await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
        return parsed.Errors.Count > 0 ? WrongUsage : code;
    }

    /// <summary>Gives a command its work. The token is cancelled by the first SIGTERM or Ctrl+C; a second one ends the process at once.</summary>
    public static Command Does(this Command command, string example, Func<ParseResult, Reporter, CancellationToken, Task> work)
    {
        command.Description += $"\nExample: stream-retrieval {command.Name} {example}";
        command.Add(LogFormat);
        command.SetAction(async (parsed, _) =>
        {
            var reporter = new Reporter(asJson: parsed.GetValue(LogFormat) == "json");
            using var stop = new CancellationTokenSource();
            using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
            using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
            try
            {
                await work(parsed, reporter, stop.Token);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                reporter.Error("stopped before the end");
            }
            catch (Exception error) when (error is UsageException or IOException or InvalidDataException or UnauthorizedAccessException or KafkaException)
            {
                reporter.Error(error.Message);
                return error is UsageException ? WrongUsage : Failed;
            }

            return reporter.AnyFailed ? Failed : Done;

            void Stop(PosixSignalContext signal)
            {
                signal.Cancel = !stop.IsCancellationRequested;
                stop.Cancel();
            }
        });
        return command;
    }
}
