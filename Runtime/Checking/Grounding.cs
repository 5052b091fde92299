using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl.Checking;

/// <summary>
/// Turns a sentence into instances in which every variable has its agent, and every quantifier is a junction over the agents. A part that
/// gets the same agents in several instances is one node in all of them, and so is checked once.
/// </summary>
internal sealed class Grounding(Sentence sentence, ModelShape model, Family family, Job job)
{
    const int BytesPerNode = 256;

    readonly Placements placements = new(sentence, new Population(model, family.Agents));
    readonly Dictionary<(Formula Node, string Agents, bool HasWitnesses), Formula> known = [];
    readonly Dictionary<Formula, int[]?> dependencies = [];

    // All instances share these as their inner variables, and name no others.
    readonly List<Variable> placed = [];
    readonly Dictionary<Variable, int> indices = [];

    /// <summary>The sentence holds if all of these do. For one system, it holds only then.</summary>
    public static IEnumerable<Sentence> Instances(Sentence sentence, ModelShape model, Family family, Job job)
    {
        bool isGround = sentence.InnerVariables.Count == 0 && !model.HasTopology;
        return isGround ? new[] { sentence } : new Grounding(sentence, model, family, job).Instances();
    }

    IEnumerable<Sentence> Instances()
    {
        bool hasWitnesses = !family.IsOneSystem && Enumerable.Range(0, family.Agents.Length)
            .All(template => !family.IsOpen[template] || new Witnesses(sentence, template).FitInto(family.Agents[template]));
        return placements.Outermost().Select(placement => sentence with
        {
            Variables = [.. sentence.Variables.Select((variable, index) => variable with { Agent = placement[index] })],
            InnerVariables = placed,
            Body = Ground(sentence.Body, placement, hasWitnesses),
            Premises = [.. sentence.Premises.Select(premise => premise with { Negation = Ground(premise.Negation, placement, false) })],
        });
    }

    /// <param name="hasWitnesses">The view holds the agents for which a <c>forall</c> here is violated.</param>
    Formula Ground(Formula formula, int[] placement, bool hasWitnesses)
    {
        int[]? variables = DependenciesOf(formula);
        if (variables is [])
            return formula;
        var key = (formula, string.Join(' ', variables?.Select(variable => placement[variable]) ?? placement), hasWitnesses);
        if (!known.TryGetValue(key, out var ground))
        {
            job.Checkpoint();
            job.Charge(BytesPerNode);
            known[key] = ground = formula is Quantifier quantifier
                ? Expand(quantifier, placement, hasWitnesses)
                : Rebuild(formula, placement, hasWitnesses);
        }

        return ground;
    }

    Formula Rebuild(Formula formula, int[] placement, bool hasWitnesses)
    {
        var (range, negates) = (formula.Range, formula.NegatesText);
        Formula[] parts = [.. formula.Children().Select(GroundChild)];
        return formula switch
        {
            Literal literal => new Literal(range, Place(literal.Atom, placement)) { NegatesText = negates },
            Conjunction => new Conjunction(range, parts) { NegatesText = negates },
            Disjunction => new Disjunction(range, parts) { NegatesText = negates },
            Until => new Until(range, parts[0], parts[1]) { NegatesText = negates },
            Release => new Release(range, parts[0], parts[1]) { NegatesText = negates },
            AllPaths => new AllPaths(range, parts[0]) { NegatesText = negates },
            Knows knows => new Knows(range, Place(knows.Variable, placement), parts[0]),
            CommonKnowledge => new CommonKnowledge(range, parts[0]),
            Negation => new Negation(range, parts[0]) { NegatesText = negates },
            _ => throw formula.Unexpected(),
        };

        Formula GroundChild(Formula child, int index) => Ground(child, placement, hasWitnesses && Witnesses.IsViolatedOnce(formula, index));
    }

    /// <summary>On a view, only its own agents can make <c>exists</c> true, and an agent outside it may make <c>forall</c> false.</summary>
    Formula Expand(Quantifier quantifier, int[] placement, bool hasWitnesses)
    {
        var (range, negates) = (quantifier.Range, quantifier.NegatesText);
        bool isUniversal = quantifier is ForAll;
        if (isUniversal && !hasWitnesses && quantifier.Variables.Any(variable => family.IsOpen[sentence.VariableAt(variable).Template]))
            return new Constant(range, false) { NegatesText = negates };

        var longer = placements.Extend(placement, quantifier.Variables);
        Formula[] cases = [.. longer.Select(each => Case(quantifier.Body, each, hasWitnesses && isUniversal))];
        if (cases.Length == 0)
            return new Constant(range, isUniversal) { NegatesText = negates };
        return isUniversal
            ? new Conjunction(range, cases) { NegatesText = negates, IsQuantifier = true }
            : new Disjunction(range, cases) { NegatesText = negates, IsQuantifier = true };
    }

    // Cases can be countless even where they are all one node.
    Formula Case(Formula body, int[] placement, bool hasWitnesses)
    {
        job.Checkpoint();
        job.Charge(IntPtr.Size);
        return Ground(body, placement, hasWitnesses);
    }

    Comparison Place(Comparison atom, int[] placement) =>
        atom with { Left = Place(atom.Left, placement), Right = atom.Right is null ? null : Place(atom.Right, placement) };

    Reading Place(Reading reading, int[] placement) => reading with
    {
        Variable = reading.Variable == Reading.Environment ? reading.Variable : Place(reading.Variable, placement),
        Keys = reading.Keys.Select(key => key.Variable is { } index ? key with { Variable = Place(index, placement) } : key).ToValueList(),
    };

    int Place(int index, int[] placement)
    {
        var variable = sentence.VariableAt(index) with { Agent = placement[index] };
        if (indices.TryAdd(variable, sentence.Variables.Count + placed.Count))
            placed.Add(variable);
        return indices[variable];
    }

    /// <summary>The variables that a formula names. Null if it has a quantifier, which leaves out the agents of all in scope.</summary>
    int[]? DependenciesOf(Formula formula)
    {
        if (dependencies.TryGetValue(formula, out int[]? variables))
            return variables;
        List<int[]?> parts = [formula is Quantifier ? null : formula.NamedVariables(), .. formula.Children().Select(DependenciesOf)];
        return dependencies[formula] = parts.Contains(null) ? null : [.. parts.SelectMany(part => part!).Distinct()];
    }
}
