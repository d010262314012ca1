namespace StreamRetrieval.Retrievals.Imager;

/// <summary>A block's products: a row for each of its pixels that lies on the Earth, in the block's order.</summary>
/// <param name="Pixel">Each row's place in <paramref name="Block"/>.</param>
/// <param name="Answers">The best estimate, then the published methods that were asked for, by row.</param>
internal sealed record ImagerProduct(ScanBlock Block, int[] Pixel, Quality[] Quality, IReadOnlyList<CloudAnswer> Answers)
{
    public CloudAnswer Best => Answers[0];

    /// <summary>Takes answers out of the kernels' order, and puts them back in the image's.</summary>
    public static ImagerProduct From(PatchedBlock patched, IEnumerable<CloudAnswer> answers)
    {
        var pixels = patched.Block.PixelsOnEarth();
        var byRow = new Reordering(pixels.Length == patched.SlotOfPixel.Length ? patched.SlotOfPixel : Array.ConvertAll(pixels, pixel => patched.SlotOfPixel[pixel]));
        return new(patched.Block, pixels, byRow.Take(patched.Quality), [.. answers.Select(answer => new CloudAnswer(
            answer.Method, [.. answer.Phases.Select(column => (column.Quantity, byRow.Take(column.Values)))], [.. answer.Columns.Select(column => (column.Quantity, byRow.Take(column.Values)))]))]);
    }
}
