using System.Collections.Concurrent;

namespace PiisDsl.Generator.Pipeline;

/// <summary>
/// The files of one candidate, which the compiler's cache keeps for as long as the candidate stays the same. The compiler runs a step for
/// one item after another, so the step only makes these, and the new ones are then generated side by side.
/// </summary>
internal sealed class PendingFiles(Candidate candidate)
{
    readonly Candidate candidate = candidate;
    ValueList<GeneratedFile>? files;

    public static IEnumerable<ValueList<GeneratedFile>> Complete(IReadOnlyList<PendingFiles> all, CancellationToken cancellation)
    {
        // The longest goes first, so that it does not run alone at the end.
        var due = all.Where(pending => pending.files is null)
            .OrderByDescending(pending => pending.candidate.Declaration.Span.Length)
            .ToList();
        if (due.Count > 1 && due[0].candidate.Compilation.Options.ConcurrentBuild)
        {
            var options = new ParallelOptions { CancellationToken = cancellation };
            var oneByOne = Partitioner.Create(due, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, options, pending => pending.Get(cancellation));
        }

        return all.Select(pending => pending.Get(cancellation));
    }

    ValueList<GeneratedFile> Get(CancellationToken cancellation) => files ??= GeneratedFiles.Of(candidate, cancellation);
}
