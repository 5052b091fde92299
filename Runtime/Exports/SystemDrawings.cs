using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static System.FormattableString;

namespace PiisDsl.Exports;

/// <summary>
/// Draws a model that refers to agents. Such a template has no table of its own, so the picture is what its agents do in a small system,
/// with each reference named from its holder's point of view.
/// </summary>
internal sealed class SystemDrawings
{
    const int AgentsOfOneTemplate = 3;
    const int AgentsOfEachOfSeveral = 2;

    readonly Population population;
    readonly Sketch[] sketches;
    readonly string remark;

    public SystemDrawings(ActiveModel model)
    {
        int usual = model.Shape.Templates.Count == 1 ? AgentsOfOneTemplate : AgentsOfEachOfSeveral;
        population = new Population(model.Shape, [.. model.Shape.Templates.Select(template => template.Instances ?? usual)]);
        sketches = [.. model.Shape.Components.Select(_ => new Sketch())];
        model.Job.Enter("listing states", population.Agents.Sum());

        var system = new SmallSystem(model, population);
        foreach (var (member, values) in system.InitialStates.SelectMany(state => state.Index()))
            SketchOf(member).Initial.Add(NodeOf(member, values));
        foreach (var (from, move, result) in system.Steps())
            Add(from, move, result);

        int agents = population.Agents.Sum();
        string size = Invariant($"a system of {agents} {(agents == 1 ? "agent" : "agents")}");
        remark = system.IsComplete ? $"in {size}" : Invariant($"in the first {SmallSystem.MostStates:N0} states of {size}");
    }

    public Drawing Of(int component)
    {
        var sketch = sketches[component];
        var arrows =
            from step in sketch.Steps
            group step.Call by (step.From, step.To, step.Routine, Foreign: step.Routine is null ? step.Call : null) into calls
            let routine = calls.Key.Routine
            select new Arrow(calls.Key.From, calls.Key.To, routine?.Kind, () => calls.Key.Foreign ?? Drawing.Label(routine!, calls));
        return new Drawing(population.Shape.Component(component), remark, sketch.States, sketch.Initial, arrows);
    }

    Sketch SketchOf(int member) => sketches[population.ComponentOf(member)];

    void Add(long?[][] from, Move move, StepResult result)
    {
        List<Turn> turns = result.Culprit is { } culprit ? [culprit] : [.. move.Turns(population)];
        foreach (var turn in turns)
        {
            string call = turn.Call(population, (domain, value) => Format(turn.Member, domain, value));
            AddStep(turn.Member, turn.Declaration(population), call);
        }

        foreach (int member in result.Changes.Keys.Except(turns.Select(turn => turn.Member)))
            AddStep(member, routine: null, $"{population.ShapeOf(turns[0].Member).Name}.{move.Action!.Name}");

        void AddStep(int member, Routine? routine, string call)
        {
            int source = NodeOf(member, from[member]);
            int target = result.Culprit is null ? NodeOf(member, result.Changes.GetValueOrDefault(member, from[member])) : Row.Faults;
            SketchOf(member).Steps.Add((source, target, routine, call));
        }
    }

    int NodeOf(int member, long?[] values)
    {
        var sketch = SketchOf(member);
        string[] lines = [.. new StateText(population, member, values, (domain, value) => Format(member, domain, value)).Fields()];
        string label = string.Join('\n', lines);
        if (sketch.Nodes.TryAdd(label, sketch.States.Count))
            sketch.States.Add(lines);
        return sketch.Nodes[label];
    }

    string Format(int holder, Domain domain, long? value)
    {
        if (!domain.IsReference || value is not { } agent)
            return domain.Format(value);
        bool hasNeighbours = population.ShapeOf(holder).Arrangement != Arrangement.None;
        bool isAlike = population.ComponentOf(holder) == population.ComponentOf((int)agent);
        return agent switch
        {
            _ when agent == holder => "this",
            _ when hasNeighbours && agent == population.Next(holder) => "Next",
            _ when hasNeighbours && agent == population.Previous(holder) => "Previous",
            _ => $"{(isAlike ? "another" : "some")} {population.ShapeOf((int)agent).Name}",
        };
    }

    sealed class Sketch
    {
        public Dictionary<string, int> Nodes { get; } = [];

        public List<string[]> States { get; } = [];

        public HashSet<int> Initial { get; } = [];

        /// <summary>A step without a routine is another member's.</summary>
        public HashSet<(int From, int To, Routine? Routine, string Call)> Steps { get; } = [];
    }
}
