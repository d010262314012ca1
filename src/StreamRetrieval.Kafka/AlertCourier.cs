using Confluent.Kafka;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Pipeline;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Kafka;

/// <summary>Takes alerts from their topic to one receiver, in a consumer group of its own.</summary>
/// <remarks>An alert's offset is stored only once it is delivered, so a dead receiver loses nothing, and the pipeline never knows of it.</remarks>
internal sealed class AlertCourier(KafkaSettings settings, AlertReceiver receiver, PipelineMetrics metrics, Action<string> log)
{
    private static readonly TimeSpan RemindEvery = TimeSpan.FromMinutes(1);

    /// <summary>The last message of each site whose alert stands.</summary>
    private readonly Dictionary<string, AlertProduct> standing = [];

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
        var (clientLog, patiently) = (new ClientLog(log), Patiently());
        using var consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Configure(new ConsumerConfig { AutoCommitIntervalMs = 1000, SessionTimeoutMs = 10_000, FetchWaitMaxMs = 100 }, required))
            .SetLogHandler((_, message) => clientLog.Say(message)).SetErrorHandler((_, _) => { })
            .SetPartitionsRevokedHandler((_, _) => standing.Clear()).Build();
        consumer.Subscribe(settings.Topic(Topics.Alerts));
        for (var remindAt = DateTime.UtcNow + RemindEvery; !stop.IsCancellationRequested;)
        {
            try
            {
                if (consumer.Consume(TimeSpan.FromMilliseconds(200)) is { Message: not null } next)
                {
                    Deliver(next, patiently, stop);
                    consumer.StoreOffset(next);
                }
                else if (receiver.Forgets && DateTime.UtcNow > remindAt)
                {
                    standing.Values.ToList().ForEach(alert => patiently.Execute(token => receiver.Send(alert, token), stop));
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

    private void Deliver(ConsumeResult<byte[]?, byte[]?> message, ResiliencePipeline patiently, CancellationToken stop)
    {
        try
        {
            var product = (AlertProduct)Product.FromBody(Topics.Alerts, "", "", message.Message.Value);
            patiently.Execute(token => receiver.Send(product, token), stop);
            metrics.Deliveries.WithLabels(receiver.Name, "delivered").Inc();
            standing.Remove(product.Key);
            if (product.Alert.Kind == AlertKind.Raised)
            {
                standing[product.Key] = product;
            }
        }
        catch (InvalidDataException error)
        {
            // Trying again would only keep every later alert from the receiver.
            metrics.Deliveries.WithLabels(receiver.Name, "refused").Inc();
            log($"{receiver.Name}: the alert at {message.TopicPartitionOffset} is passed over, as {error.Message}");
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
