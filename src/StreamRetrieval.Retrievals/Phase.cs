namespace StreamRetrieval.Retrievals;

/// <summary>The values of a product's <c>phase</c> column, in the order of its dictionary.</summary>
internal enum Phase : byte
{
    Unknown,
    Clear,
    Liquid,
    Supercooled,
    Mixed,
    Ice,
}

internal static class Phases
{
    public static Phase OfWater(float kelvin) => kelvin < ClearSky.CloudLevels.FreezingK ? Phase.Supercooled : Phase.Liquid;
}
