using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Polly;
using Polly.Retry;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Kafka;

/// <summary>Waits for the cluster, and creates the topics that it lacks where it lets us.</summary>
internal static class TopicSetup
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);

    /// <summary>A rejected message carries its input, which may itself be at the usual limit, and the reason.</summary>
    private static readonly Dictionary<string, string> RejectedConfig = new() { ["max.message.bytes"] = "16000000" };

    /// <summary>A restart learns from this topic which alerts stand, so it is kept for 90 days.</summary>
    private static readonly Dictionary<string, string> AlertsConfig = new() { ["retention.ms"] = "7776000000" };

    /// <summary>Gives each topic's number of partitions.</summary>
    /// <param name="giveUpAfter">Null to try for ever.</param>
    /// <exception cref="KafkaException">The time is up.</exception>
    public static async Task<Dictionary<string, int>> EnsureAsync(
        IAdminClient admin, KafkaSettings settings, IReadOnlyList<string> topics, TimeSpan? giveUpAfter, Action<string> log, CancellationToken abort)
    {
        var deadline = DateTime.UtcNow + giveUpAfter;
        var patiently = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<KafkaException>(_ => !(DateTime.UtcNow > deadline)),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(500),
            OnRetry = retry =>
            {
                if (retry.AttemptNumber == 0)
                {
                    log($"{retry.Outcome.Exception!.Message}; still trying");
                }

                return default;
            },
        }).Build();
        return await patiently.ExecuteAsync(async _ => await AttemptAsync(admin, settings, topics), abort);
    }

    private static async Task<Dictionary<string, int>> AttemptAsync(IAdminClient admin, KafkaSettings settings, IReadOnlyList<string> topics)
    {
        var known = Ask(() => admin.GetMetadata(RequestTimeout), settings).Topics.Select(topic => topic.Topic).ToHashSet();
        var refusal = await CreateAsync(admin, settings, [.. topics.Where(topic => !known.Contains(settings.Topic(topic)))]);

        // Asking for a topic by name also creates it on a broker that does so by itself.
        return topics.ToDictionary(topic => topic, topic => Ask(() => admin.GetMetadata(settings.Topic(topic), RequestTimeout), settings).Topics[0] switch
        {
            { Error.IsError: false, Partitions.Count: > 0 and var partitions } => partitions,
            var missing => throw new KafkaException(new Error(
                ErrorCode.UnknownTopicOrPart, $"the topic {missing.Topic} is not there yet ({refusal ?? missing.Error.Reason})")),
        });
    }

    private static async Task<string?> CreateAsync(IAdminClient admin, KafkaSettings settings, List<string> missing)
    {
        try
        {
            await (missing.Count == 0 ? Task.CompletedTask : admin.CreateTopicsAsync(
                missing.Select(topic => new TopicSpecification
                {
                    Name = settings.Topic(topic),
                    NumPartitions = settings.Partitions,
                    Configs = topic == Topics.Rejected ? RejectedConfig : topic == Topics.Alerts ? AlertsConfig : null,
                }),
                new CreateTopicsOptions { RequestTimeout = RequestTimeout }));
            return null;
        }
        catch (KafkaException refused)
        {
            return refused.Message.ReplaceLineEndings(" ");
        }
    }

    private static Metadata Ask(Func<Metadata> request, KafkaSettings settings)
    {
        try
        {
            return request();
        }
        catch (KafkaException error)
        {
            throw new KafkaException(new Error(error.Error.Code, $"no Kafka broker answers at {settings.Bootstrap}"), error);
        }
    }
}
