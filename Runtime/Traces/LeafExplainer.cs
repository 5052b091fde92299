using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Traces;

/// <summary>Says why a state of a run violates a formula about which the rest of the run has nothing to say.</summary>
/// <param name="points">The point after each number of the run's steps.</param>
internal sealed class LeafExplainer(Trace trace, List<Point> points, Sentence sentence, Worlds worlds, Job job)
{
    readonly Roster roster = trace.Roster;

    public Finding Explain(Formula formula, int position) => formula switch
    {
        Knows knows => Doubted(knows, position, roster.MemberOf(sentence.VariableAt(knows.Variable))),
        CommonKnowledge common => Doubted(common, position, worlds.DoubtOf(common, points[position]).Observer.Index),
        AllPaths => new(position, formula, $"{Claim(formula)}: from here, the run could also go on as follows."),
        Negation negation => new(position, formula, $"{Claim(formula)}: {WhyItHolds(negation.Body, position)}."),
        Deadlock => new(position, formula, $"{Claim(formula)}: {(formula.NegatesText ? "no" : "some")} action is enabled."),
        Literal literal => new(position, formula, $"{Claim(formula)}{Values(literal, position)}."),
        Constant or Disjunction { IsQuantifier: true } => new(position, formula, $"{Claim(formula)}."),
        _ => throw formula.Unexpected(),
    };

    /// <summary>What the text of a violated formula is.</summary>
    public static string Truth(Formula violated) => violated.NegatesText ? "true" : "false";

    /// <summary>A formula's text, and the agents that it has from the inner quantifiers around it.</summary>
    public string Quote(Formula formula)
    {
        var outermost = sentence.Variables.Select(variable => variable.Name);
        var bindings = formula.Nodes(node => node is Junction { IsQuantifier: true })
            .SelectMany(node => node.NamedVariables().Select(sentence.VariableAt))
            .Where(variable => !outermost.Contains(variable.Name))
            .Distinct()
            .Select(variable => $"{variable.Name} is {roster.NameOf(roster.MemberOf(variable))}")
            .ToList();
        string text = $"`{formula.Range.OnOneLine(sentence.Text)}`";
        return bindings.Count == 0 ? text : $"{text} ({string.Join(", ", bindings)})";
    }

    string Claim(Formula violated) => $"{Quote(violated)} is {Truth(violated)}";

    Finding Doubted(Formula formula, int position, int observer) =>
        new(position, formula, $"{Claim(formula)}: {roster.NameOf(observer)} cannot tell this state from the end of the run below.")
        {
            Observer = observer,
        };

    /// <summary>No run can show that a universal formula holds, so this says what cannot happen.</summary>
    string WhyItHolds(Formula universal, int position) => universal switch
    {
        AllPaths { Body: Release { Left: Constant { Value: false }, Right: { IsStateFormula: true } kept } } =>
            $"from here, no run leads to a state in which {Claim(kept)}",
        AllPaths { Body: Until { Left: Constant { Value: true }, Right: { IsStateFormula: true } reached } } =>
            $"from here, there is no run on which {Quote(reached)} stays {Truth(reached)} forever",
        AllPaths { Body: var path } => $"from here, there is no run on which {Claim(path)}",
        Knows knows => Clues(knows, position),
        CommonKnowledge common => $"no chain of states that some agent cannot tell apart leads to one in which {Claim(common.Body)}",
        _ => throw universal.Unexpected(),
    };

    string Clues(Knows knows, int position)
    {
        var clues = worlds.CluesOf(knows, points[position]);
        if (clues.Count == 0)
            return $"there is no reachable state in which {Claim(knows.Body)}";
        int knower = roster.MemberOf(sentence.VariableAt(knows.Variable));
        int[] state = trace.StateAfter(position);
        string seen = string.Join(", ", clues.Select(Describe));
        return $"{roster.NameOf(knower)} sees {seen}, which gives it away";

        string Describe(Clue clue)
        {
            string owner = clue.Member == knower ? "" : $"{roster.NameOf(clue.Member)}.";
            string name = roster.ShapeOf(clue.Member).Fields[clue.Field].Name;
            return $"{owner}{name} = {roster.FormatField(clue.Member, state[clue.Member], clue.Field)}";
        }
    }

    /// <summary>The values behind a comparison, where its truth does not tell them.</summary>
    string Values(Literal literal, int position)
    {
        var readings = literal.Readings();
        bool tellsValue = literal.Atom.Relation == (literal.NegatesText ? Relation.Equal : Relation.NotEqual) && readings.Count == 1;
        bool isPlainBoolean = readings is [var only] && DomainOf(only) is BooleanDomain { IsNullable: false };
        if (tellsValue || isPlainBoolean || readings is [])
            return "";
        int[] state = trace.StateAfter(position);
        return ", as " + string.Join(" and ", readings.Select(reading => ValueIn(state, reading)));
    }

    string ValueIn(int[] state, Reading reading)
    {
        var simulator = new Simulator(roster.Behaviour, roster.Population, job);
        int member = reading.Variable == Reading.Environment
            ? roster.Environment!.Value
            : roster.MemberOf(sentence.VariableAt(reading.Variable));
        long? value;
        if (reading.Keys.Count == 0)
            simulator.Read(roster.ValuesOf(state), member, reading.Proposition, out value);
        else
            value = simulator.LookUp(roster.ValuesOf(state), member, reading.Proposition, [.. reading.Keys.Select(ValueOf)]);
        return $"`{reading.Range.Of(sentence.Text)}` is {roster.Population.Format(DomainOf(reading), value)}";
    }

    long? ValueOf(Key key) => key.Variable is { } index ? roster.MemberOf(sentence.VariableAt(index)) : key.Constant;

    Domain DomainOf(Reading reading) => reading.DomainOf(roster.Behaviour.Shape);
}
