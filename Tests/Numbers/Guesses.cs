using PiisDsl.Numbers;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Tests.Proofs;

namespace PiisDsl.Tests.Numbers;

/// <summary>Runs each method that guesses by itself. Beside the search, a wrong proof would seldom come first.</summary>
internal static class Guesses
{
    const int Patience = 8;

    /// <summary>The names of those that find a proof.</summary>
    public static List<string> Proving(Specification spec, long budget = Work.Second / 4)
    {
        var (behaviour, goal) = (spec.Model.Behaviour, spec.Goal);
        bool suitsStamps = StampProof.Suits(behaviour, goal);
        (string Name, bool Suits, bool IsBlind, Func<Attempt, ProofResult> Run)[] methods =
        [
            ("stamps", suitsStamps, false, attempt => new StampProof(attempt, size: null, Patience, moreAgents: 1).Run()),
            ("blind stamps", suitsStamps, true, attempt => new StampProof(attempt, size: null, Patience, moreAgents: 0).Run()),
            ("intervals", IntervalProof.Suits(behaviour, goal), false, attempt => new IntervalProof(attempt, size: null, 4096).Run()),
        ];
        return
        [
            .. from method in methods
               let options = new VerifyOptions { GuessesBlindly = method.IsBlind }
               where method.Suits && Solo.Prove(behaviour, goal, method.Run, checkedUpTo: 0, options, budget) is not null
               select method.Name,
        ];
    }
}
