using PiisDsl.Numbers;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Properties.Linked;

/// <summary>One compiled model in the hands of both the product and the reference checker on real objects.</summary>
internal sealed class LinkedTrial
{
    const int MostAgents = 6;
    const int LargestView = 3;
    const int CandidateQuestions = 16;

    /// <summary>It keeps a long run going. A verdict that is inconclusive for lack of time is not held against the product.</summary>
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);

    readonly ObjectModel model;
    readonly List<ObjectSystem> systems = [];
    readonly Dictionary<(Question, ObjectSystem), bool> answers = [];

    /// <param name="mostStates">The reference checker lists the systems of each size until one has more states.</param>
    public LinkedTrial(Type type, int mostStates)
    {
        model = new ObjectModel(type);
        Product = (Model)type.GetProperty("Model")!.GetValue(null)!;
        for (; Reach < MostAgents; Reach++)
        {
            var next = model.Sizes(Reach + 1).Select(sizes => new ObjectSystem(model, sizes, mostStates)).ToList();
            if (!next.TrueForAll(system => system.IsComplete))
                break;
            systems.AddRange(next);
        }
    }

    public Model Product { get; }

    /// <summary>The number of agents up to which the reference checker knows every system.</summary>
    public int Reach { get; }

    public int LemmaProofs { get; private set; }

    public int States => systems.Sum(system => system.Graph.Count);

    /// <summary>The fewest agents with which the answer is no; null if it is yes for all within reach.</summary>
    public int? SmallestFailure(Question question) =>
        SystemsOf(question).FirstOrDefault(system => !system.CanFault && !Holds(question, system))?.Sizes.Sum();

    /// <summary>The size of the smallest system that a question speaks of.</summary>
    public int FewestAgents(Question question) =>
        Enumerable.Range(1, int.MaxValue).First(agents => model.Sizes(agents, question.Formula).Any());

    /// <summary>A wrong proof is most likely where small systems show nothing, so the questions that fail latest come first.</summary>
    public IEnumerable<Question> MostTelling(Func<Question> draw, int failing, int holding)
    {
        var candidates = Enumerable.Range(0, CandidateQuestions).Select(_ => draw());
        var byFailure = candidates.ToLookup(question => SmallestFailure(question) is not null);
        var latest = byFailure[true].OrderByDescending(question => SmallestFailure(question) - FewestAgents(question));
        return latest.Take(failing).Concat(byFailure[false].Take(holding));
    }

    public void CompareStates()
    {
        foreach (var system in systems)
        {
            string expected = system.CanFault ? "a fault" : $"{system.Graph.Count} states";
            Agree(system, "Counting", expected, () => $"{Product.CountStates(system.Sizes)} states");
        }
    }

    /// <summary>Returns the outcome for every size, or null for a fault.</summary>
    public Outcome? CompareVerdicts(Question question)
    {
        var spec = question.Formula is null ? Product.DeadlockFree : Product.Spec(question.Formula, question.Fair);
        foreach (var system in SystemsOf(question).Where(system => system.Graph.Count > 0 && !system.CanFault))
            Agree(system, question, Holds(question, system) ? "Holds" : "Fails", () => spec.Verify(system.Sizes).Outcome.ToString());

        int? failure = SmallestFailure(question);
        int? fault = SystemsOf(question).FirstOrDefault(system => system.CanFault)?.Sizes.Sum();
        string known = $"{question} first fails with {failure} agents and faults with {fault}";
        int mostAgents = Math.Max(failure ?? LargestView, FewestAgents(question));
        try
        {
            var verdict = spec.Verify(new VerifyOptions { MaxAgents = mostAgents, TimeLimit = Patience });
            Assert.True(IsRight(verdict, failure, fault), $"{known}, but: {verdict}");
            verdict.Counterexample?.Replay();
            if (ProvesByLemmas(question, mostAgents))
                Assert.True(
                    failure is null && fault is null && verdict.Outcome != Outcome.Fails, $"Lemmas prove {question}, but: {verdict}");
            if (verdict.Outcome == Outcome.Holds)
                CompareBeyondReach(spec, question);
            return verdict.Outcome;
        }
        catch (ModelException exception)
        {
            bool neverStarts = SystemsOf(question).All(system => system.Graph.Count == 0);
            bool mayFault = fault is null ? failure is null && Reach < mostAgents : !(failure < fault);
            Assert.True(neverStarts || mayFault, $"{known}, but: {exception.Message}");
            return null;
        }
    }

    // Without samples to warn it, the search tries many a wrong lemma.
    bool ProvesByLemmas(Question question, int mostAgents)
    {
        var fresh = new Model(Product.Definition);
        var goal = question.Formula is null ? fresh.DeadlockFree.Goal : fresh.Spec(question.Formula, question.Fair).Goal;
        var blind = new VerifyOptions { GuessesBlindly = true, MaxAgents = Math.Min(mostAgents, LargestView) };
        var proved = !Integers.AreIn(fresh.Behaviour.Shape) && LemmaProof.Suits(fresh.Behaviour, goal)
            ? Proofs.Solo.Prove(fresh.Behaviour, goal, LemmaProof.Patiently, checkedUpTo: 0, blind, budget: 4 * Work.Second)
            : null;
        LemmaProofs += proved is null ? 0 : 1;
        return proved is not null;
    }

    // Where the reference checker gives up early, the product's own check of one size is the next best witness.
    void CompareBeyondReach(Specification spec, Question question)
    {
        foreach (int[] sizes in Reach < MostAgents - 1 ? model.Sizes(Reach + 1, question.Formula) : [])
        {
            var verdict = spec.Verify(sizes, new VerifyOptions { TimeLimit = Patience });
            Assert.True(verdict.Outcome != Outcome.Fails, $"{question} was proved for every size, but: {verdict}");
        }
    }

    static void Agree(ObjectSystem system, object subject, string expected, Func<string> ask)
    {
        string actual, detail = "";
        try
        {
            actual = ask();
        }
        catch (ModelException exception)
        {
            (actual, detail) = ("a fault", exception.Message);
        }

        Assert.True(expected == actual, $"{subject} with [{string.Join(", ", system.Sizes)}] must give {expected}, not {actual}. {detail}");
    }

    bool IsRight(Verdict verdict, int? failure, int? fault) => verdict.Outcome switch
    {
        Outcome.Holds => failure is null && fault is null,
        Outcome.Fails when failure is null => verdict.Counterexample!.Agents > Reach && fault is null,
        Outcome.Fails => verdict.Counterexample!.Agents == failure && !(fault <= failure),
        _ => failure is null || verdict.ToString().Contains(nameof(VerifyOptions.TimeLimit), StringComparison.Ordinal),
    };

    IEnumerable<ObjectSystem> SystemsOf(Question question) =>
        systems.Where(system => model.Sizes(system.Sizes.Sum(), question.Formula).Any(system.Sizes.SequenceEqual));

    bool Holds(Question question, ObjectSystem system)
    {
        if (answers.TryGetValue((question, system), out bool known))
            return known;
        bool holds = question.Formula is { } formula ? system.Satisfies(formula, question.Fair) : system.IsDeadlockFree;
        return answers[(question, system)] = holds;
    }
}
