using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Physics.Sensors;

/// <summary>An instrument on one platform: its channels, and the embedded tables that belong to them.</summary>
internal sealed class Sensor(string name, IReadOnlyList<Channel> channels, IReadOnlyList<ReflectiveChannel> reflective)
{
    private readonly Lazy<GasModel> gas = new(() => new GasModel(channels, TableFile.ReadEmbedded("gas-" + name)));
    private readonly Lazy<ThermalCloudTable> clouds = new(() => new ThermalCloudTable(TableFile.ReadEmbedded("cloud-" + name)));

    public string Name => name;

    public IReadOnlyList<Channel> Channels => channels;

    /// <summary>In order of preference.</summary>
    public IReadOnlyList<ReflectiveChannel> Reflective => reflective;

    public GasModel Gas => gas.Value;

    public ThermalCloudTable Clouds => clouds.Value;
}
