using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>
/// The start and the steps of a model with stamps, as lemmas need them. Stamps have no bits for their next values, so a step is taken
/// backward by putting the words that it leaves into the lemma.
/// </summary>
/// <param name="knowing">Narrows a set of a group's states by what is true in every system.</param>
internal sealed class StampSteps(ActiveModel model, GlobalSteps steps, CubeSpace view, Func<Group, Diagram, Diagram> knowing)
{
    readonly BddManager bdd = steps.Bdd;
    readonly GroupLayout members = view.Layout;
    readonly Differences differences = view.Differences!;

    List<Effect> Effects => field ??= [.. steps.Parts(Ending.Accepts).Select(EffectOf)];

    /// <summary>A set that has every initial view.</summary>
    public Diagram FindInitial()
    {
        var initial = bdd.Exists(steps.Initial, StampAtoms.Of(bdd).Cube);
        var calls = new InitialCalls(model.Behaviour, members.Order.Population, model.Job);
        for (int member = 0, choices = 0; member < members.Count; member++)
        {
            initial &= StartOf(member, calls.Fresh(member), Origin.FirstChoice + choices);
            choices += model.TransitionSystem.Initials[members.ComponentOf(member)]?.Parameters.Count ?? 0;
        }

        return bdd.Pin(initial);
    }

    /// <summary>For each step that may change what a cube speaks of, the states of its group from which it leads there.</summary>
    public IEnumerable<(Group Group, Diagram States)> Sources(Cube cube)
    {
        var fields = Array.FindAll(cube.Constraints, constraint => constraint.Slot < members.SlotCount);
        var gaps = Array.FindAll(cube.Constraints, constraint => constraint.Slot >= members.SlotCount);
        int[] slots =
        [
            .. fields.Select(constraint => constraint.Slot),
            .. gaps.Select(gap => differences.PairOf(gap.Slot)).SelectMany(pair => new[] { pair.Left, pair.Right }),
        ];
        var ofFields = view.ToDiagram(new Cube(fields));
        foreach (var effect in Effects.Where(effect => effect.Changed.Overlaps(slots)))
        {
            var (part, group) = (effect.Part, effect.Part.Group);
            var sources = part.Condition & bdd.Compose(ofFields, effect.Bits);
            for (int index = 0; index < gaps.Length && !sources.IsEmpty; index++)
                sources &= effect.Meets(gaps[index], differences);
            if (!sources.IsEmpty)
                yield return (group, knowing(group, members.Order.Choices.Forget(bdd.Exists(sources, part.Unfolding.Oracles))));
        }
    }

    /// <summary>An initial method that reaches agents is not followed. If it sets a stamp, nothing is known of any.</summary>
    Diagram StartOf(int member, long?[] fresh, int firstChoice)
    {
        var reaching = model.TransitionSystem.Initials.FirstOrDefault(ReachesAgents);
        if (reaching is not null && SetsStamps(reaching))
            return bdd.True;

        var initial = model.TransitionSystem.Initials[members.ComponentOf(member)];
        var step = new SymbolicStep(model.Behaviour, members);
        step.Agents.Guesses = true;
        step.Preset(member, fresh);
        if (initial is not null && initial != reaching)
        {
            var arguments = members.Order.Choices.Arguments(initial.Parameters).Select((choice, number) =>
                initial.Parameters[number].Domain is StampDomain domain && firstChoice + number < Origin.FirstSlot
                    ? StampCodes.Named(choice, domain, firstChoice + number)
                    : choice);
            step.TakeTurn(member, initial.Routine, [.. arguments], isLast: true);
        }

        var start = step.Moves;
        for (int field = 0; field < fresh.Length; field++)
        {
            int slot = members.SlotOf(member, field);
            if (differences.IsStamp(slot))
                start &= Word.Compare(Relation.Equal, members.Read(member, field), step.Execution.State[slot]);
        }

        return bdd.Exists(members.Order.Choices.Forget(start), step.Agents.Oracles.Cube);
    }

    bool ReachesAgents(JointAction? start) =>
        start is not null && (start.Agents.Count > 0 || model.Shape.Component(start.Owner).Routines[start.Routine].UsesOthers);

    bool SetsStamps(JointAction start)
    {
        var program = model.Behaviour.Program!;
        var entry = model.Behaviour.EntryOf(start.Owner, start.Routine);
        var code = program.Reachable([entry], []).SelectMany(procedure => program.Procedures[procedure].Body.SelfAndDescendants());
        return code.Any(node => node is Store { Place: Field field }
            && model.Shape.Component(field.Component).Fields[field.Index].Domain is StampDomain);
    }

    Effect EffectOf(Part part)
    {
        var scope = bdd.OpenScope();
        var (layout, after) = (part.Group.Layout, part.Unfolding.Repeat().Step.Execution.State);
        var words = new Word[members.SlotCount];
        var changed = new HashSet<int>();
        for (int slot = 0; slot < words.Length; slot++)
        {
            var (member, field) = members.AtSlot(slot);
            words[slot] = after[layout.SlotOf(member, field)].Map(bdd.Pin);
            if (!words[slot].IsSameAs(layout.Read(member, field)))
                changed.Add(slot);
        }

        var bits = new Diagram[members.Order.Window.End];
        part.Unfolding.Assignments.ForEach(assignment => bits[assignment.Level] = assignment.Value);
        var effect = new Effect(part, bdd.DefineSubstitution(bits), words, changed);
        scope.KeepOnly();
        return effect;
    }

    /// <summary>What a step leaves in the slots of the view.</summary>
    sealed class Effect(Part part, Substitution bits, Word[] words, HashSet<int> changed)
    {
        readonly Dictionary<Constraint, Diagram> met = [];

        public Part Part => part;

        public Substitution Bits => bits;

        public HashSet<int> Changed => changed;

        public Diagram Meets(Constraint gap, Differences differences)
        {
            if (!met.TryGetValue(gap, out var where))
                met[gap] = where = part.Condition.Manager.Pin(differences.ToDiagram(gap, slot => words[slot]));
            return where;
        }
    }
}
