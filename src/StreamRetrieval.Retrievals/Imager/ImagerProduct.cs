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
        int[] pixels = [.. Enumerable.Range(0, patched.SlotOfPixel.Length).Where(patched.Block.IsOnEarth)];
        var slots = Array.ConvertAll(pixels, pixel => patched.SlotOfPixel[pixel]);
        return new(patched.Block, pixels, ByRow(patched.Quality), [.. answers.Select(answer => new CloudAnswer(
            answer.Method, [.. answer.Phases.Select(column => (column.Quantity, ByRow(column.Values)))], [.. answer.Columns.Select(column => (column.Quantity, ByRow(column.Values)))]))]);

        TValue[] ByRow<TValue>(TValue[] bySlot)
        {
            var rows = GC.AllocateUninitializedArray<TValue>(slots.Length);
            for (var row = 0; row < rows.Length; row++)
            {
                rows[row] = bySlot[slots[row]];
            }

            return rows;
        }
    }
}
