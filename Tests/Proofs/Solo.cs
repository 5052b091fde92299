using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Proofs;
using PiisDsl.Running;

namespace PiisDsl.Tests.Proofs;

/// <summary>Runs one proof method by itself, on the word that small systems have been checked.</summary>
internal static class Solo
{
    const int StateBits = 4096;

    /// <summary>Null if the method finds no proof within its budget.</summary>
    public static Proved? Prove(
        Behaviour behaviour, Goal goal, Func<Attempt, ProofResult> method, int checkedUpTo, VerifyOptions options,
        long budget = long.MaxValue / 2)
    {
        var findings = new Findings(Vacuity.Unknown) { CheckedUpTo = checkedUpTo, HasStarted = true, IsSearchOver = true };
        ProofResult result = null;
        Run(behaviour, options, model => model.Job.TryWithin(budget, () => result = method(new Attempt(model, goal, findings))));
        return result as Proved;
    }

    public static T Run<T>(Behaviour behaviour, VerifyOptions options, Func<ActiveModel, T> work) =>
        ActiveModel.Run(behaviour, new Supervisor(options), StateBits, work);
}
