namespace PiisDsl.Proofs;

/// <summary>Checks concrete systems of growing size. It finds the smallest violation, and gives the proofs their base cases.</summary>
internal static class ViolationSearch
{
    public static ProofResult Run(Attempt attempt)
    {
        var checks = new SystemChecks(attempt);
        attempt.Published.Search = attempt.Job;
        try
        {
            int size = attempt.Smallest;
            for (; attempt.Job.Limits.AllowsSize(size, attempt.Smallest, attempt.Job.Spent); size++)
            {
                if (checks.RefuteNextSize(Sizes.Splits(attempt.Model.Shape, attempt.Goal.Smallest, size), size) is { } refuted)
                    return refuted;

                // A proof may be waiting for just this size.
                attempt.Job.Yield(null);
            }

            checks.RequireStart(size - 1);
            return new Unsettled(new NothingFound());
        }
        finally
        {
            attempt.Published.IsSearchOver = true;
        }
    }
}
