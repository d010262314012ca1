using Confluent.Kafka;
using StreamRetrieval.Formats.Messages;

namespace StreamRetrieval.Kafka;

/// <summary>How to reach the cluster, and what things are called there.</summary>
internal sealed record KafkaSettings(string Bootstrap)
{
    private static readonly string[] SecretNames = ["password", "secret", "passphrase", ".pem", "jaas", "oauthbearer.config"];

    /// <summary>Any settings of librdkafka, such as those of TLS and SASL. They may hold secrets, so they are never printed.</summary>
    public IReadOnlyDictionary<string, string> Client { get; init; } = new Dictionary<string, string>();

    public string TopicPrefix { get; init; } = Topics.DefaultPrefix;

    /// <summary>Of the topics that are created here.</summary>
    public int Partitions { get; init; } = 8;

    /// <summary>A scene that has had no input for this long has lost its producer, and is ended.</summary>
    public TimeSpan SceneTimeout { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>How long <c>ingest</c> and <c>export</c> wait for a cluster that does not answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(20);

    public string Group => Client.GetValueOrDefault("group.id", "stream-retrieval");

    public string Topic(string name) => TopicPrefix + name;

    /// <summary>Our defaults, then the user's settings, then those that the delivery promise rests on.</summary>
    public Dictionary<string, string> Configure(ClientConfig defaults, ClientConfig required)
    {
        var config = new Dictionary<string, string> { ["client.id"] = "stream-retrieval", ["socket.nagle.disable"] = "true" };
        foreach (var (name, value) in defaults.Concat(Client).Concat(required))
        {
            config[name] = value;
        }

        config["bootstrap.servers"] = Bootstrap;
        return config;
    }

    /// <summary>librdkafka quotes a setting that it cannot use.</summary>
    public string WithoutSecrets(string text) => Client
        .Where(setting => setting.Value.Length > 0 && SecretNames.Any(word => setting.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
        .Aggregate(text, (sofar, secret) => sofar.Replace(secret.Value, "[hidden]"));

    public override string ToString() => Bootstrap;
}
