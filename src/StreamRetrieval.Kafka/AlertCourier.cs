using Confluent.Kafka;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>Takes alerts from their topic to one receiver, in a consumer group of its own.</summary>
/// <remarks>An alert's offset is stored only once it is delivered, so a dead receiver loses nothing, and the pipeline never knows of it.</remarks>
internal sealed class AlertCourier(KafkaSettings settings, AlertReceiver receiver, PipelineMetrics metrics, Action<string> log)
{
    private const int RememberedAlerts = 50_000;

    private static readonly TimeSpan RemindEvery = TimeSpan.FromMinutes(1);

    /// <summary>The latest message of each site.</summary>
    private readonly Dictionary<string, AlertProduct> latest = [];

    /// <summary>In each partition, the offset up to which the receiver has had everything.</summary>
    private Dictionary<TopicPartition, long> delivered = [];
    private RecentIds seen = new(RememberedAlerts);

    public Task RunAsync(CancellationToken stop) => Task.Factory.StartNew(() => Run(stop), TaskCreationOptions.LongRunning);

    private void Run(CancellationToken stop)
    {
        // While a receiver is down this consumer does not poll. Should it be evicted after a day of that, it joins again, and repeats one alert.
        var required = new ConsumerConfig
        {
            GroupId = $"{settings.Group}-{receiver.Name}",
            AutoOffsetReset = AutoOffsetReset.Earliest,
            EnableAutoCommit = true,
            EnableAutoOffsetStore = false,
            MaxPollIntervalMs = 86_400_000,
        };
        var (clientLog, patiently) = (new ClientLog(settings, log), Patiently());
        using var consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Configure(new ConsumerConfig { AutoCommitIntervalMs = 1000, SessionTimeoutMs = 10_000, FetchWaitMaxMs = 100 }, required))
            .SetLogHandler((_, message) => clientLog.Say(message)).SetErrorHandler((_, _) => { })
            .SetPartitionsAssignedHandler((member, partitions) => FromTheStart(member, partitions, stop)).Build();
        consumer.Subscribe(settings.Topic(Topics.Alerts));
        for (var remindAt = DateTime.UtcNow + RemindEvery; !stop.IsCancellationRequested;)
        {
            try
            {
                if (consumer.Consume(TimeSpan.FromMilliseconds(200)) is { Message: not null } next)
                {
                    var isDue = next.Offset >= delivered.GetValueOrDefault(next.TopicPartition);
                    Deliver(next, isDue ? patiently : null, stop);
                    if (isDue)
                    {
                        consumer.StoreOffset(next);
                    }
                }
                else if (receiver.Forgets && DateTime.UtcNow > remindAt)
                {
                    latest.Values.Where(product => product.Alert.Kind == AlertKind.Raised).ToList().ForEach(product => Post(product, patiently, stop));
                    remindAt = DateTime.UtcNow + RemindEvery;
                }
            }
            catch (KafkaException error) when (!error.Error.IsFatal)
            {
                clientLog.Say(error.Error);
            }
            catch (Exception) when (stop.IsCancellationRequested)
            {
                // The alert in hand was not stored as delivered, so the next start takes it up again.
            }
        }

        consumer.Close();
    }

    // What was delivered is read again, though not sent: it shows which alerts stand, and which are repeats.
    private List<TopicPartitionOffset> FromTheStart(IConsumer<byte[]?, byte[]?> consumer, List<TopicPartition> partitions, CancellationToken stop)
    {
        latest.Clear();
        for (seen = new(RememberedAlerts); partitions.Count > 0 && !stop.IsCancellationRequested;)
        {
            try
            {
                delivered = consumer.Committed(partitions, TimeSpan.FromSeconds(5)).ToDictionary(start => start.TopicPartition, start => start.Offset.Value);
                return partitions.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.Beginning));
            }
            catch (KafkaException)
            {
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1));
            }
        }

        return partitions.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.Unset));
    }

    // A raising that is repeated after its clearing, as by an instance that was frozen, must not make the alert fire again.
    private void Deliver(ConsumeResult<byte[]?, byte[]?> message, ResiliencePipeline? patiently, CancellationToken stop)
    {
        try
        {
            var product = (AlertProduct)Product.FromBody(Topics.Alerts, "", "", message.Message.Value);
            if (!seen.Add(product.Id))
            {
                return;
            }

            if (product.Alert.Kind != AlertKind.Detected)
            {
                latest[product.Key] = product;
            }

            if (patiently is not null && Post(product, patiently, stop))
            {
                metrics.Deliveries.WithLabels(receiver.Name, "delivered").Inc();
            }
        }
        catch (InvalidDataException error)
        {
            log($"{receiver.Name}: the message at {message.TopicPartitionOffset} is passed over, as {error.Message}");
        }
    }

    private bool Post(AlertProduct product, ResiliencePipeline patiently, CancellationToken stop)
    {
        try
        {
            patiently.Execute(token => receiver.Send(product, token), stop);
            return true;
        }
        catch (InvalidDataException error)
        {
            // Trying again would only keep every later alert from the receiver.
            metrics.Deliveries.WithLabels(receiver.Name, "refused").Inc();
            log($"{receiver.Name}: the alert {product.Id} is passed over, as {error.Message}");
            return false;
        }
    }

    private ResiliencePipeline Patiently() => new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<Exception>(IsPassing),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(250),
            MaxDelay = TimeSpan.FromSeconds(5),
            OnRetry = retry =>
            {
                // An exception's text may hold the receiver's address, and an address may hold a secret.
                metrics.Deliveries.WithLabels(receiver.Name, "retried").Inc();
                if (retry.AttemptNumber == 0)
                {
                    var cause = retry.Outcome.Exception is HttpRequestException http ? $"{(object?)(int?)http.StatusCode ?? http.HttpRequestError}" : "no answer";
                    log($"{receiver.Name} does not take alerts ({cause}); they wait in the topic");
                }

                return default;
            },
        })
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<Exception>(IsPassing),
            MinimumThroughput = 5,
            FailureRatio = 0.9,
            SamplingDuration = TimeSpan.FromMinutes(1),
            BreakDuration = TimeSpan.FromSeconds(10),
        })
        .AddTimeout(TimeSpan.FromSeconds(10))
        .Build();

    private static bool IsPassing(Exception error) => error is not (InvalidDataException or OperationCanceledException);
}
