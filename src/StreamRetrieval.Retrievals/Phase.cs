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
