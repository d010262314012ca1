namespace StreamRetrieval.Retrievals;

/// <summary>One method's answer for each slot of a block, for each row of a product, or for one spectrum. NaN means not retrieved.</summary>
/// <param name="Method">The prefix of its columns, or null for the best estimate.</param>
internal sealed record CloudAnswer(string? Method, IReadOnlyList<(Quantity Quantity, Phase[] Values)> Phases, IReadOnlyList<(Quantity Quantity, float[] Values)> Columns)
{
    public Phase[] Phase => Phases[0].Values;

    public float[] this[Quantity quantity] => Columns.First(column => column.Quantity.Name == quantity.Name).Values;

    /// <summary>The same, with more columns.</summary>
    public CloudAnswer With(IEnumerable<Quantity> more, Func<float[]> newColumn) =>
        this with { Columns = [.. Columns, .. more.Where(quantity => !Columns.Any(column => column.Quantity.Name == quantity.Name)).Select(quantity => (quantity, newColumn()))] };
}
