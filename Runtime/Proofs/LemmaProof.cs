using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Lemmas;
using PiisDsl.Relations;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a plain invariant of a wide model by lemmas about views. The set of all views of such a model is a large diagram, and most of
/// what it records has no bearing on the invariant.
/// </summary>
internal sealed class LemmaProof
{
    // Below this, counting the environment and two agents, all views are cheaper to compute than lemmas are to find.
    const int LeastBits = 40;
    const int MostViewSize = 4;

    // Samples have agents outside the view, as initiator and as the one whom a reference names.
    const int SampledOutsiders = 2;

    readonly SystemChecks checks;
    readonly ActiveModel model;
    readonly FormulaGoal goal;
    readonly int template;
    bool isHopeless;

    LemmaProof(SystemChecks checks, FormulaGoal goal, int template)
    {
        this.checks = checks;
        this.goal = goal;
        this.template = template;
        model = checks.Model;
    }

    /// <summary>
    /// Null if the method does not apply, or finds no proof. It tries the smallest sizes of views, and checks smaller systems.
    /// </summary>
    public static Proved? TryProve(SystemChecks checks)
    {
        var templates = checks.Model.Shape.Templates;
        bool applies = checks.Goal is FormulaGoal formula
            && (IsWide(checks.Model) || checks.Model.Job.PrefersLemmas)
            && templates.Count(template => template.Instances is null) == 1
            && Sizes.Total(formula.Smallest) <= MostViewSize
            && PlainInvariant.ClausesOf(formula.Sentence) is not null
            && checks.Model.Behaviour.IsLowered(formula.Readings);
        if (!applies)
            return null;
        try
        {
            return new LemmaProof(checks, (FormulaGoal)checks.Goal, templates.FindIndex(template => template.Instances is null)).Prove();
        }
        catch (InvalidModelException)
        {
            // A sampled system does not start as it should. The search by size will say so, if no smaller system fails first.
            return null;
        }
    }

    static bool IsWide(ActiveModel model)
    {
        const int BitsOfReference = 2;
        int bits = 0;
        for (int component = 0; component < model.Shape.ComponentCount; component++)
        {
            var fields = model.Shape.Component(component).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                var domain = fields[field].Domain;
                int own = domain is ReferenceDomain ? BitsOfReference : domain.Count <= CubeSpace.MostValues ? domain.Bits : 0;
                bits += component == model.Shape.EnvironmentIndex ? own : 2 * own;
            }
        }

        return bits >= LeastBits;
    }

    Proved? Prove()
    {
        int most = Math.Min(MostViewSize, model.Job.Limits.MaxAgents ?? MostViewSize);
        bool[] isOpen = [.. model.Shape.Templates.Select(shape => shape.Instances is null)];

        // One agent says too little of how agents exclude each other.
        int[] agents = goal.Smallest[template] == 1 ? Sizes.WithOneMore(goal.Smallest, template) : goal.Smallest;
        for (; Sizes.Total(agents) <= most && !isHopeless; agents = Sizes.WithOneMore(agents, template))
        {
            if (CountLemmas(new Family(agents, isOpen)) is not { } lemmas)
                continue;
            if (!ProvesSmallerSystems(agents))
                return null;
            checks.Vacuity.Dismiss();
            return new Proved(new ByLemmas(Sizes.Total(agents)), lemmas);
        }

        return null;
    }

    bool ProvesSmallerSystems(int[] view)
    {
        for (int[] agents = goal.Smallest; agents[template] < view[template]; agents = Sizes.WithOneMore(agents, template))
        {
            bool isProved = agents[template] > 1 && CountLemmas(Family.Exactly(agents)) is not null;
            if (!isProved && !checks.Satisfies(agents, withSyncFairness: true))
                return false;
        }

        return true;
    }

    /// <summary>The number of lemmas that prove the goal, and that nothing faults, for a family. Null if none were found.</summary>
    int? CountLemmas(Family family)
    {
        int? count = null;
        model.Job.Enter("looking for lemmas", Sizes.Total(family.Agents));
        int[] sampled = [.. family.Agents];
        sampled[template] += family.IsOneSystem ? 0 : SampledOutsiders;
        model.Job.WithDiagrams(bdd => count = CountLemmas(bdd, family, Family.Exactly(sampled)));
        return count;
    }

    int? CountLemmas(BddManager bdd, Family family, Family sampled)
    {
        var members = ModelRelations.MembersOf(bdd, model, family, reservedLevels: 0, goal.Readings);
        var view = new CubeSpace(members.Lineup);
        var proved = ProvedLemmas.Recall(model.Behaviour, members.Lineup.Order);
        var search = new LemmaSearch(view, proved ?? [], model.Job);
        if (!search.Forbid(Violations(members)))
            return null;
        if (proved is not null && search.IsDone)
            return proved.Length;

        // Any model whose code is all lowered can be treated as one that refers to agents.
        var steps = new LinkedSteps(model, members);
        var system = family.IsOneSystem ? steps : new LinkedSteps(model, ModelRelations.MembersOf(bdd, model, sampled, 0, goal.Readings));
        if (steps.IsIncomplete || system.Initial.IsEmpty || !search.Forbid(steps.Parts(Ending.Faults)))
            return null;
        var walks = new RandomWalks(system, model.Job.GuessesBlindly ? [] : system.Parts(Ending.Accepts));
        if (!search.Run(steps, new Samples(view, system, walks)))
        {
            isHopeless |= search.IsHopeless;
            return null;
        }

        new CrossCheck(new ModelRelations(model, system, new LinkedAtoms(model.Behaviour, system.Members)), goal).Run();
        ProvedLemmas.Remember(model.Behaviour, steps.Order, search.Lemmas);
        return search.Lemmas.Length;
    }

    /// <summary>Where a clause of the invariant is false, or cannot be evaluated.</summary>
    List<Part> Violations(Group members)
    {
        var order = members.Lineup.Order;
        var atoms = new LinkedAtoms(model.Behaviour, members);
        var parts = new List<Part>();
        foreach (var sentence in Grounding.Instances(goal.Sentence, model.Shape, order.Family, model.Job))
        {
            var literals = new Atoms(atoms, order, sentence);
            foreach (var clause in PlainInvariant.ClausesOf(sentence)!)
            {
                var unfolding = atoms.Unfold(step => Holds(clause, atom => atoms.Holds(step, literals.Ground(atom)), order.Bdd));
                parts.AddRange([.. unfolding.Parts(Ending.Refuses), .. unfolding.Parts(Ending.Faults)]);
            }
        }

        // A proposition must not fault on any agent of a line, also where no variable can stand.
        foreach (var reading in goal.Readings.DistinctBy(reading => (reading.Component, reading.Proposition)))
        {
            foreach (int member in Faults.Readers(order.Population, reading))
                parts.AddRange(atoms.Unfold(member, reading.Proposition).Parts(Ending.Faults));
        }

        return parts;
    }

    static Diagram Holds(Formula clause, Func<Comparison, Diagram> atomHolds, BddManager bdd)
    {
        var violations = new Dictionary<Formula, Diagram>();
        return !Violating(clause);

        Diagram Violating(Formula formula) => violations.TryGetValue(formula, out var known) ? known : violations[formula] = formula switch
        {
            Constant constant => constant.Value ? bdd.False : bdd.True,
            Literal literal => literal.NegatesText ? atomHolds(literal.Atom) : !atomHolds(literal.Atom),
            Junction junction => Checker.Combine(bdd, junction, Violating),
            _ => throw formula.Unexpected(),
        };
    }
}
