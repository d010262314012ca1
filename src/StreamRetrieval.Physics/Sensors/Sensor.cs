using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Physics.Sensors;

/// <summary>An instrument on one platform: its channels, and the embedded tables that belong to them.</summary>
internal sealed class Sensor(string name, List<Channel> channels, IReadOnlyList<ReflectiveChannel> reflective, IReadOnlyList<MicrowaveChannel> microwave)
{
    private readonly Lazy<GasModel> gas = new(() => new GasModel(channels, TableFile.ReadEmbedded("gas-" + name)));
    private readonly Lazy<ThermalCloudTable> clouds = new(() => new ThermalCloudTable(TableFile.ReadEmbedded("cloud-" + name)));

    public string Name => name;

    public IReadOnlyList<Channel> Channels => channels;

    /// <summary>In order of preference.</summary>
    public IReadOnlyList<ReflectiveChannel> Reflective => reflective;

    public IReadOnlyList<MicrowaveChannel> Microwave => microwave;

    public bool IsSounder => microwave.Count > 0;

    /// <summary>Those that have a brightness temperature.</summary>
    public IEnumerable<string> Bands => channels.Select(channel => channel.Band).Concat(microwave.Select(channel => channel.Band));

    /// <summary>Those of which a retrieval needs at least one.</summary>
    public IEnumerable<string> KeyBands => channels.Where(channel => channel.IsWindow).Select(channel => channel.Band).Concat(microwave.Where(channel => channel.SeesIce).Select(channel => channel.Band));

    public GasModel Gas => gas.Value;

    public ThermalCloudTable Clouds => clouds.Value;

    public int IndexOf(Channel channel) => channels.IndexOf(channel);
}
