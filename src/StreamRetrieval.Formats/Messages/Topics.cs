namespace StreamRetrieval.Formats.Messages;

/// <summary>What flows. A topic's name is its prefix and this; a product file's is this and its ending.</summary>
internal static class Topics
{
    public const string DefaultPrefix = "cloud.";

    public const string Scanlines = "scanlines";
    public const string Spectra = "spectra";
    public const string Imager = "imager";
    public const string Ground = "ground";
    public const string Microwave = "microwave";
    public const string Scenes = "scenes";
    public const string Alerts = "alerts";
    public const string Rejected = "rejected";

    public static readonly IReadOnlyList<string> Inputs = [Scanlines, Spectra];
    public static readonly IReadOnlyList<string> Products = [Imager, Ground, Microwave, Scenes, Alerts];
    public static readonly IReadOnlyList<string> All = [.. Inputs, .. Products, Rejected];
}

/// <summary>The names of the headers of a Kafka message.</summary>
internal static class Headers
{
    public const string Id = "id";
    public const string SchemaVersion = "schema_version";
    public const string Reason = "reason";
    public const string OriginTopic = "origin_topic", OriginPartition = "origin_partition", OriginOffset = "origin_offset";
}
