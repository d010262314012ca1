using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using StreamRetrieval.Cli.Terminal;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Kafka;
using StreamRetrieval.Retrievals;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>Publishes files to the input topics.</summary>
internal static class IngestCommand
{
    private const int MostUnacknowledged = 32;

    /// <summary>A replay does not sit through the hours between two passes.</summary>
    private static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        var inputs = Inputs(ArgumentArity.ZeroOrMore);
        var pace = new Option<string>("--pace") { Description = "'real' for the instrument's speed, or a multiple of it. Without it, flat out.", HelpName = "real|FACTOR" };
        return new Command("ingest", "Publishes instrument files to Kafka.")
        {
            inputs, Bootstrap, pace, WatchOptions.Folder, WatchOptions.Wait, WatchOptions.Settle, WatchOptions.State, Profile, CloudBase, SiteName, SensorName, Config,
        }.Does("--watch cspp-output/ --profile gfs/ --bootstrap localhost:9092", async (parsed, reporter, stop) =>
        {
            var (speed, settings, paths, folder) = (Speed(parsed.GetValue(pace)), KafkaOf(parsed), parsed.GetValue(inputs) ?? [], parsed.GetValue(WatchOptions.Folder));
            if (folder is null ? paths.Length == 0 : !Directory.Exists(folder))
            {
                throw new UsageException(folder is null ? "ingest needs files, or --watch and a folder" : $"--watch needs a folder, and {folder} is none");
            }

            // A watch outlasts an outage, once it has found the cluster.
            var sources = paths.Length > 0 ? InputSurvey.Find(paths, InputsOf(parsed, reporter), reporter) : [];
            using var publisher = new Publisher(settings, folder is null ? 3 * settings.Patience : null, new ClientLog(settings, reporter.Log));
            using var admin = publisher.Admin();
            await TopicSetup.EnsureAsync(admin, settings, Topics.Inputs, settings.Patience, reporter.Log, stop);
            var (messages, observations) = await ReplayAsync(sources, speed, publisher, reporter, stop);
            await (folder is null ? Task.CompletedTask : WatchOptions.FollowAsync(parsed, reporter, SendAsync, stop));
            Console.WriteLine($"published {messages:N0} messages with {observations:N0} observations");

            async Task SendAsync(Observation observation)
            {
                using var patience = new CancellationTokenSource();
                using var stopping = stop.Register(() => patience.CancelAfter(settings.Patience));
                await (await publisher.SendAsync(observation, patience.Token)).WaitAsync(patience.Token);
                (messages, observations) = (messages + 1, observations + observation.Count);
            }
        });
    }

    private static async Task<(long Messages, long Observations)> ReplayAsync(List<Source> sources, double speed, Publisher publisher, Reporter reporter, CancellationToken stop)
    {
        var (unacknowledged, clock, due, last) = (new Queue<Task>(), Stopwatch.StartNew(), TimeSpan.Zero, (DateTime?)null);
        var (messages, done, total) = (0, 0L, sources.Sum(source => source.Size));
        foreach (var observation in sources.SelectMany(source => source.Observations))
        {
            var gap = observation.Measured - last ?? TimeSpan.Zero;
            (due, last) = (last is null ? clock.Elapsed : due + (gap < TimeSpan.Zero || gap > LongestGap ? TimeSpan.Zero : gap / speed), observation.Measured ?? last);
            await Task.Delay(TimeSpan.FromTicks(Math.Max((due - clock.Elapsed).Ticks, 0)), stop);
            unacknowledged.Enqueue(await publisher.SendAsync(observation, stop));
            await (unacknowledged.Count > MostUnacknowledged ? unacknowledged.Dequeue().WaitAsync(stop) : Task.CompletedTask);
            reporter.Progress(observation.Scene, done += observation.Count, total);
            messages++;
        }

        await Task.WhenAll(unacknowledged).WaitAsync(stop);
        reporter.EndProgress();
        return (messages, done);
    }

    private static double Speed(string? pace) => pace switch
    {
        null => double.PositiveInfinity,
        "real" => 1,
        _ => double.TryParse(pace, CultureInfo.InvariantCulture, out var factor) && factor >= 0.001 ? factor : throw new UsageException("--pace must be 'real' or a number from 0.001 up"),
    };
}
