namespace StreamRetrieval;

/// <summary>What was retrieved, under the names of the product's columns. Each list has an entry for each pixel, in their order, or one for a spectrum.</summary>
public sealed class CloudProperties
{
    internal CloudProperties(string[] kind, uint[] quality, Dictionary<string, float[]> values) => (Kind, Quality, Values) = (kind, quality, values);

    /// <summary>The <c>phase</c>, or for a sounder the <c>cloud_class</c>.</summary>
    public IReadOnlyList<string> Kind { get; }

    /// <summary>The bits of <c>quality</c>.</summary>
    public IReadOnlyList<uint> Quality { get; }

    /// <summary>Such as <c>cloud_temperature_k</c> and <c>cloud_temperature_k_sd</c>. NaN means not retrieved.</summary>
    public IReadOnlyDictionary<string, float[]> Values { get; }
}
