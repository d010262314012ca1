using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>A water path in g/m² is 2ρ De τ / 3 Qext. In visible light Qext is about 2.1 for cloud drops, and 2 for crystals.</summary>
internal static class WaterPath
{
    public const float DropExtinction = 2.1f;
    public const float PerDepthAndMicronOfDrops = 2 * Density.WaterGCm3 / (3 * DropExtinction);
    public const float PerDepthAndMicronOfIce = Density.IceGCm3 / 3;
}
