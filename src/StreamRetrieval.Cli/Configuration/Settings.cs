using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using Confluent.Kafka;
using StreamRetrieval.Cli.Commands;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Kafka;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Methods.Liou1994;

namespace StreamRetrieval.Cli.Configuration;

/// <summary>The config file. A name that it does not know is an error, so that a typing slip cannot pass in silence.</summary>
internal sealed class Settings
{
    /// <summary><c>STREAMRETRIEVAL_KAFKA_SASL_PASSWORD</c> sets librdkafka's <c>sasl.password</c>, over the file's.</summary>
    private const string KafkaVariablePrefix = "STREAMRETRIEVAL_KAFKA_";

    private const string ByLatitude = "by_latitude";

    private static readonly Lazy<JsonSerializerOptions> Json = new(() => new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        PropertyNameCaseInsensitive = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        ReadCommentHandling = JsonCommentHandling.Skip,
        NumberHandling = JsonNumberHandling.AllowReadingFromString,
        AllowTrailingCommas = true,
        RespectNullableAnnotations = true,
    });

    public Dictionary<string, JsonElement> Kafka { get; init; } = [];

    public string TopicPrefix { get; init; } = Topics.DefaultPrefix;

    public int Partitions { get; init; } = 8;

    public double SceneTimeoutSeconds { get; init; } = 900;

    public string[] Methods { get; init; } = [];

    public string SizeScheme { get; init; } = ByLatitude;

    public float CirrusThicknessM { get; init; } = OuCirrus.UsualThicknessM;

    public AlertRules Alerts { get; init; } = new();

    public RegionSettings[] Regions { get; init; } = [];

    public ReceiverSettings Webhook { get; init; } = new();

    public ReceiverSettings Alertmanager { get; init; } = new();

    public IReadOnlyList<PublishedMethod> KnownMethods() => PublishedMethod.All(Scheme(), CirrusThicknessM);

    public List<WatchedRegion> WatchedRegions() => [.. Regions.Select(region => (region ?? new()).ToRegion())];

    public List<AlertReceiver> Receivers() =>
    [
        .. Webhook.Resolve("webhook") is { } hook ? [AlertReceiver.Webhook(hook.Url, hook.Authorization)] : Array.Empty<AlertReceiver>(),
        .. Alertmanager.Resolve("alertmanager") is { } manager ? [AlertReceiver.Alertmanager(manager.Url, manager.Authorization)] : Array.Empty<AlertReceiver>(),
    ];

    /// <exception cref="UsageException">The file cannot be read, or a setting is wrong.</exception>
    public static Settings Read(string? path)
    {
        try
        {
            var settings = path is null ? new() : JsonSerializer.Deserialize<Settings>(TextFile.Read(path), Json.Value) ?? new();
            settings.Receivers();
            return settings.Fault() is { } fault ? throw new UsageException($"{path}: {fault}") : settings;
        }
        catch (JsonException error)
        {
            // The exception's own text may quote the file, which may hold a password.
            throw new UsageException($"{path}: line {error.LineNumber + 1}, at {error.Path}: an unknown setting, a value of the wrong kind, or not JSON");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new UsageException($"{path ?? "the environment"}: {error.Message}");
        }
    }

    /// <exception cref="UsageException">librdkafka refuses a setting.</exception>
    public KafkaSettings ForKafka(string bootstrap)
    {
        var client = Kafka.ToDictionary(setting => setting.Key, setting => setting.Value.ValueKind == JsonValueKind.String ? setting.Value.GetString()! : setting.Value.GetRawText());
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            if (variable is { Key: string name, Value: string value } && name.StartsWith(KafkaVariablePrefix, StringComparison.Ordinal))
            {
                client[name[KafkaVariablePrefix.Length..].ToLowerInvariant().Replace('_', '.')] = value;
            }
        }

        var settings = new KafkaSettings(bootstrap) { Client = client, TopicPrefix = TopicPrefix, Partitions = Partitions, SceneTimeout = TimeSpan.FromSeconds(SceneTimeoutSeconds) };
        try
        {
            // With no broker to call, building a client only checks the settings.
            new ProducerBuilder<Null, Null>(client.Where(setting => setting.Key != "bootstrap.servers")).SetLogHandler((_, _) => { }).Build().Dispose();
            return settings;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"a Kafka setting is wrong: {settings.WithoutSecrets(error.Message)}");
        }
    }

    private SizeScheme? Scheme() => Physics.Optics.SizeScheme.All.FirstOrDefault(scheme => scheme.Name.Equals(SizeScheme, StringComparison.OrdinalIgnoreCase));

    private string? Fault() => Partitions is < 1 or > 10_000 ? "partitions must be from 1 to 10000"
        : SceneTimeoutSeconds is not (>= 1 and <= 86_400) ? "scene_timeout_seconds must be from 1 to 86400"
        : !TopicPrefix.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-') ? "topic_prefix may hold only letters, digits, '.', '_' and '-'"
        : WatchedRegions().DistinctBy(region => region.Name).Count() < Regions.Length ? "two regions have the same name"
        : Scheme() is null && !SizeScheme.Equals(ByLatitude, StringComparison.OrdinalIgnoreCase) ? $"size_scheme must be {ByLatitude}, mid_latitude or tropical"
        : CirrusThicknessM is not (>= 100 and <= 10_000) ? "cirrus_thickness_m must be from 100 to 10000"
        : Alerts.Fault();
}
