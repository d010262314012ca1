using System.CommandLine;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Formats.Ground;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Formats.Watching;
using StreamRetrieval.Retrievals;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The options of <c>ingest --watch</c>, and the loop that they set up.</summary>
internal static class WatchOptions
{
    public static readonly Option<string> Folder = new("--watch") { Description = "Follow a folder until SIGTERM.", HelpName = "DIR" };
    public static readonly Option<double> Wait = new Option<double>("--wait") { Description = "How long a watched scene waits for a late file.", HelpName = "SECONDS", DefaultValueFactory = _ => 60 }.Within(0, 86_400);
    public static readonly Option<double> Settle = new Option<double>("--settle") { Description = "How long a watched file must be still before it is read.", HelpName = "SECONDS", DefaultValueFactory = _ => 2 }.Within(0, 3600);
    public static readonly Option<string> State = new("--state") { Description = "Where a watch notes what it has sent. By default, hidden in its folder.", HelpName = "FILE" };

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <param name="send">Ends when the broker has the observation.</param>
    public static async Task FollowAsync(ParseResult parsed, Reporter reporter, Func<Observation, Task> send, CancellationToken stop)
    {
        var (folder, times) = (parsed.GetRequiredValue(Folder), new WatchTimes(TimeSpan.FromSeconds(parsed.GetValue(Settle)), TimeSpan.FromSeconds(parsed.GetValue(Wait))));
        using var ledger = Ledger(parsed.GetValue(State) ?? Path.Combine(folder, ".stream-retrieval-sent"));
        var bases = parsed.GetValue(CloudBase);
        var settings = BareInputsOf(parsed, reporter) with { CloudBases = bases is null || Path.Exists(bases) ? CloudBaseLog.None : CloudBaseLog.Read(bases, reporter) };
        var watch = new FolderWatch(folder, settings, ledger, times, reporter)
        {
            Profiles = parsed.GetValue(Profile) is { } profiles ? new(profiles, times, reporter, path => ProfileFile.Read(path, reporter)) : null,
            CloudBases = Path.Exists(bases) ? new(bases, times, reporter, CloudBaseLog.ReadFile) : null,
        };
        reporter.Log($"watching {folder}");
        while (!stop.IsCancellationRequested)
        {
            // The stop is heeded only between two observations, when the one that was sent has been noted.
            foreach (var observation in watch.Look(DateTime.UtcNow).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                await send(observation);
                if (observation.EndsScene)
                {
                    reporter.Log($"published {observation.Scene}");
                }
            }

            await Task.Delay(Interval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static SentLedger Ledger(string path)
    {
        try
        {
            return new(path, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"what is sent cannot be noted in {path} ({error.Message}); if no other watch is running, name another file with --state", error);
        }
    }
}
