using System.CommandLine;
using StreamRetrieval.Cli.Web;
using StreamRetrieval.Kafka;
using StreamRetrieval.Pipeline;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The pipeline as a service.</summary>
internal static class ServeCommand
{
    /// <summary>Closing a client cannot be cancelled, and may hang after a broker has been away. Nothing is lost by not waiting.</summary>
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(30);

    public static Command Create() => new Command("serve", "Retrieves from the input topics to the product topics, until SIGTERM.") { Bootstrap, Http, Methods, Threads, Config }
        .Does("--bootstrap localhost:9092", async (parsed, reporter, stop) =>
        {
            var (metrics, settings, feed) = (new PipelineMetrics(), PipelineOf(parsed), new LiveFeed());
            var server = new StreamServer(KafkaOf(parsed), new CloudPipeline(settings, metrics, reporter.Note), metrics, reporter.Log)
            {
                Receivers = SettingsOf(parsed).Receivers(),
                Watcher = feed.Add,
            };
            await using var web = await WebServer.StartAsync(parsed.GetRequiredValue(Http), metrics, feed, () => server.IsReady);
            reporter.Log($"serving at {web.Address}");
            await WarmUp.RunAsync(settings);
            using var deadline = new CancellationTokenSource();
            using var stopping = stop.Register(() => deadline.CancelAfter(LongestStop));
            try
            {
                await Task.Run(() => server.RunAsync(stop), CancellationToken.None).WaitAsync(deadline.Token);
            }
            catch (OperationCanceledException) when (deadline.IsCancellationRequested)
            {
                reporter.Log("the Kafka client did not close in time; input that was not committed will be read again");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // Stopped while still waiting for a broker, so there is nothing to drain.
            }

            reporter.Log($"stopped after {metrics.Messages.Value:N0} messages");
        });
}
