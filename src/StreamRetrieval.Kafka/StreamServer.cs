using System.Threading.Channels;
using Confluent.Kafka;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Kafka;

/// <summary>The pipeline between the input topics and the product topics.</summary>
/// <remarks>An offset moves only when the products of its input and of all earlier ones are acknowledged, and no open scene needs it.</remarks>
internal sealed class StreamServer(KafkaSettings settings, CloudPipeline pipeline, PipelineMetrics metrics, Action<string> log)
{
    /// <summary>How long a stopping server waits for the brokers to take what it has made.</summary>
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan HousekeepingInterval = TimeSpan.FromSeconds(1), ProbeTimeout = TimeSpan.FromSeconds(3);

    private readonly IdleCollector garbage = new();
    private volatile bool hasJoined, brokerAnswers;

    public IReadOnlyList<AlertReceiver> Receivers { get; init; } = [];

    /// <summary>Shown each product once it is acknowledged, and each alert that stands when partitions are taken up.</summary>
    public Action<Product> Watcher { get; init; } = _ => { };

    /// <summary>Whether it is in the group, and the cluster answers.</summary>
    public bool IsReady => brokerAnswers && hasJoined;

    /// <summary>Serves until told to stop, then finishes the input that it has taken.</summary>
    /// <exception cref="KafkaException">A product was refused for good. Its input is not committed, so nothing is lost.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        var clientLog = new ClientLog(settings, log);
        using var publisher = new Publisher(settings, giveUpAfter: null, clientLog, stopsAtFailure: true);
        using var aside = new Publisher(settings, giveUpAfter: null, clientLog);
        using var admin = publisher.Admin();
        await TopicSetup.EnsureAsync(admin, settings, Topics.All, giveUpAfter: null, log, stop);

        using var abort = new CancellationTokenSource();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, abort.Token);
        using var draining = stop.Register(() => abort.CancelAfter(DrainTimeout));
        using var input = new InputConsumer(settings, metrics, clientLog, log, () => ReadHistory(ending.Token), ending.Token);
        var inbox = Channel.CreateBounded<KafkaWork>(4);
        var inFlight = Channel.CreateBounded<(KafkaWork, Task)>(16);
        var delivering = Task.WhenAll(
            StopAllOnFailure(PublishAsync(pipeline.Run(inbox.Reader.ReadAllAsync(abort.Token), abort.Token), publisher, aside, inFlight.Writer, abort.Token), abort),
            StopAllOnFailure(AcknowledgeAsync(inFlight.Reader, abort.Token), abort));
        var consuming = StopAllOnFailure(Task.Factory.StartNew(() => Consume(input, inbox.Writer, publisher, stop, abort.Token), TaskCreationOptions.LongRunning), abort);
        var carrying = Task.WhenAll(Receivers.Select(receiver => StopAllOnFailure(new AlertCourier(settings, receiver, metrics, log).RunAsync(ending.Token), abort)));
        var probing = Task.Factory.StartNew(() => Probe(admin, consuming), TaskCreationOptions.LongRunning);
        try
        {
            await Task.WhenAll(consuming, delivering, probing, carrying);
        }
        catch (OperationCanceledException)
        {
            log("the brokers did not take the last products in time; their input will be read again");
        }
        finally
        {
            input.Close();
        }
    }

    private void Consume(InputConsumer input, ChannelWriter<KafkaWork> inbox, Publisher publisher, CancellationToken stop, CancellationToken abort)
    {
        try
        {
            for (var due = DateTime.UtcNow; !stop.IsCancellationRequested && !abort.IsCancellationRequested; input.Pump(inbox))
            {
                hasJoined = input.HasJoined;
                if (DateTime.UtcNow >= due)
                {
                    due = DateTime.UtcNow + HousekeepingInterval;
                    input.ReportLag();
                    EndSilentScenes(input, publisher, abort);
                    if (input.Leases.All(held => held.IsCaughtUp))
                    {
                        garbage.Collect();
                    }
                }
            }
        }
        finally
        {
            hasJoined = false;
            inbox.Complete();
        }
    }

    private AlertHistory ReadHistory(CancellationToken stop)
    {
        var history = ProductReader.HistoryAsync(settings, new LoggedReport(log), stop).GetAwaiter().GetResult();
        history.Standing.Select(alert => new AlertProduct(alert)).ToList().ForEach(Watcher);
        return history;
    }

    // The mark goes into the input, not straight to the stages, so that a replay meets it in the same place.
    private void EndSilentScenes(InputConsumer input, Publisher publisher, CancellationToken abort)
    {
        foreach (var (lease, isCaughtUp) in input.Leases.Where(_ => brokerAnswers))
        {
            foreach (var scene in lease.TakeSilent(DateTime.UtcNow, settings.SceneTimeout, isCaughtUp))
            {
                log($"{scene.Name} has had no input for {settings.SceneTimeout.TotalSeconds} s, and is ended");

                // A site has no end of its own, and its silence has its own alarm.
                metrics.Abandoned.Inc(scene.EndMark is ScanBlock ? 1 : 0);
                _ = publisher.SendAsync(scene.EndMark, abort, lease.Partition).AsTask();
            }
        }
    }

    private void Probe(IAdminClient admin, Task consuming)
    {
        for (var didAnswer = true; !consuming.IsCompleted; didAnswer = brokerAnswers, Task.WaitAny([consuming], HousekeepingInterval))
        {
            try
            {
                brokerAnswers = admin.GetMetadata(settings.Topic(Topics.Scanlines), ProbeTimeout).Brokers.Count > 0;
            }
            catch (KafkaException)
            {
                brokerAnswers = false;
            }

            metrics.Ready.Set(IsReady ? 1 : 0);
            if (brokerAnswers != didAnswer)
            {
                log(brokerAnswers ? "Kafka answers again" : $"no Kafka broker answers at {settings.Bootstrap}; still trying");
            }
        }

        brokerAnswers = false;
    }

    private async Task PublishAsync(IAsyncEnumerable<KafkaWork> finished, Publisher publisher, Publisher aside, ChannelWriter<(KafkaWork, Task)> inFlight, CancellationToken abort)
    {
        var bodies = new SpareBodies();
        var order = new ProductOrder(product => publisher.SendAsync(product.Topic, Publisher.Message(product.Key, product.Id, product.Body(bodies)), abort));
        await foreach (var work in finished)
        {
            var acknowledgements = new List<Task>();
            if (work.Rejection is { } reason)
            {
                log($"rejected {work.Input.TopicPartitionOffset}: {reason}");
                acknowledgements.Add(Rejections.SendAsync(aside, work.Input, reason, abort));
            }

            acknowledgements.Add(await order.SendAsync(work.Products, abort));
            await inFlight.WriteAsync((work, Task.WhenAll(acknowledgements)), abort);
        }

        inFlight.Complete();
    }

    private async Task AcknowledgeAsync(ChannelReader<(KafkaWork, Task)> inFlight, CancellationToken abort)
    {
        await foreach (var (work, acknowledged) in inFlight.ReadAllAsync(abort))
        {
            await acknowledged.WaitAsync(abort);
            work.Lease.Acknowledge(work, DateTime.UtcNow);
            work.Products.ForEach(Watcher);
            metrics.Messages.Inc();
            metrics.Latency.Observe(Math.Max((DateTime.UtcNow - work.Input.Message.Timestamp.UtcDateTime).TotalSeconds, 0));
            work.Release();
        }
    }

    private static async Task StopAllOnFailure(Task task, CancellationTokenSource abort)
    {
        try
        {
            await task;
        }
        catch
        {
            await abort.CancelAsync();
            throw;
        }
    }

    private sealed class LoggedReport(Action<string> log) : IInputReport
    {
        public void Failed(string path, string cause) => log($"{path}: {cause}");

        public void Note(string text) => log(text);
    }
}
