using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Symbolic;
using PiisDsl.Tests.Properties;
using Family = PiisDsl.Symbolic.Family;

namespace PiisDsl.Tests.Symbolic;

/// <summary>
/// Holds the symbolic evaluator against compiled methods. Around a state, it leaves the choices and a few fields symbolic, evaluates each
/// routine once, and compares what the diagrams say of sampled values of those with what the real call does.
/// </summary>
internal sealed class SymbolicComparison(Model model, int agentsOfEach, Dice dice)
{
    const int MostSymbolicBits = 12;
    const int StatesPerEvaluation = 4;
    const int MostChoices = 17;

    readonly Population population = model.Behaviour.PopulationOf(agentsOfEach);

    public Dictionary<CallStatus, int> Outcomes { get; } = [];

    public int Unfinished { get; private set; }

    /// <param name="isDrawn">The state is drawn field by field. Otherwise it is what <c>new()</c> gives.</param>
    public void Compare(bool isDrawn)
    {
        using var bdd = new BddManager();
        var order = new VariableOrder(bdd, model.TransitionSystem, Family.Exactly(population.Agents), reservedLevels: 0, facts: []);
        var groupLayout = new GroupLayout(order);
        var world = World.Real(model.Behaviour, population, job: null);
        long?[][] centre = [.. world.Instances.Select(instance => instance.Peek())];
        if (isDrawn)
            centre = Redraw(centre, _ => true, groupLayout);

        foreach (var action in model.TransitionSystem.Actions.Where(action => !action.IsSync))
        {
            int caller = dice.OneOf([.. Casting.Initiators(population, action)])!.Value;
            var cast = dice.OneOf([.. Casting.Complete(population, new Move(action, 0, caller, null))]);
            var symbolic = isDrawn ? DrawSlots(groupLayout) : [];
            var step = Evaluate(groupLayout, cast, centre, symbolic);
            for (int draw = 0; draw < (isDrawn ? StatesPerEvaluation : 1); draw++)
            {
                var state = Redraw(centre, symbolic.Contains, groupLayout);
                for (int choice = 0; choice < Math.Min(action.ChoiceCount, MostChoices); choice++)
                    Compare(step, order, world, cast with { Choice = choice }, state);
            }
        }
    }

    SymbolicStep Evaluate(GroupLayout groupLayout, Move cast, long?[][] centre, HashSet<int> symbolic)
    {
        var bdd = groupLayout.Order.Bdd;
        var step = new SymbolicStep(model.Behaviour, groupLayout);
        foreach (int slot in Enumerable.Range(0, groupLayout.SlotCount).Except(symbolic))
        {
            var (member, field) = groupLayout.AtSlot(slot);
            step.Execution.State[slot] = Word.Of(bdd, centre[member][field]);
        }

        Word[] arguments =
            [.. groupLayout.Order.Choices.Arguments(cast.Action!.Parameters), .. cast.Agents.Select(agent => Word.Of(bdd, agent))];
        step.TakeTurn(cast.Initiator!.Value, cast.Action.Routine, arguments, isLast: true);
        return step;
    }

    void Compare(SymbolicStep step, VariableOrder order, World world, Move move, long?[][] state)
    {
        bool[] assignment = order.Encode(state);
        if (Holds(step.Execution.Unfinished))
        {
            Unfinished++;
            return;
        }

        world.BeginLoading();
        for (int member = 0; member < state.Length; member++)
            world.Instances[member].Load(state[member]);
        var real = world.Run(move.Turns(population).First());
        var status = Holds(step.Moves) ? CallStatus.Moved : Holds(step.Faulty) ? CallStatus.Faulted : CallStatus.Disabled;
        Assert.True(real.Status == status, $"{world.DescribeLatestCall(state)} gives {real}, but the diagrams say {status}");
        Outcomes[status] = Outcomes.GetValueOrDefault(status) + 1;
        if (status != CallStatus.Moved)
            return;

        bool[] next = [.. assignment];
        foreach (var (level, value) in step.Memory.Assignments())
            next[level] = Holds(value);
        Assert.Equal(world.Instances.Select(instance => instance.Values), order.Decode(next));

        bool Holds(Diagram function) => order.Bdd.Evaluate(order.Choices.Fix(function, move.Action!.Parameters, move.Choice), assignment);
    }

    /// <summary>Fields that can vary while the others keep their values, so none that decides whether another exists.</summary>
    HashSet<int> DrawSlots(GroupLayout groupLayout)
    {
        var slots = new HashSet<int>();
        for (int bits = 0, tries = 0; tries < 4 * MostSymbolicBits; tries++)
        {
            int slot = dice.Below(groupLayout.SlotCount);
            var (member, field) = groupLayout.AtSlot(slot);
            var fields = population.ShapeOf(member).Fields;
            int[] together = [field, .. Enumerable.Range(0, fields.Count).Where(other => fields[other].Presence?.Field == field)];
            int width = together.Sum(each => groupLayout.Blocks[member].Layout.Fields[each].Offsets.Length);
            if (bits + width > MostSymbolicBits)
                continue;
            slots.UnionWith(together.Select(each => groupLayout.SlotOf(member, each)));
            bits += width;
        }

        return slots;
    }

    long?[][] Redraw(long?[][] centre, Func<int, bool> isDrawn, GroupLayout groupLayout) => [.. centre.Select((values, member) =>
    {
        var shape = population.ShapeOf(member);
        long?[] state = [.. values];
        for (int field = 0; field < state.Length; field++)
        {
            if (isDrawn(groupLayout.SlotOf(member, field)))
                state[field] = shape.IsPresent(field, state) ? Draw(shape.Fields[field].Domain) : shape.Fields[field].Domain.Decode(0);
        }

        return state;
    })];

    long? Draw(Domain domain)
    {
        if (domain is not ReferenceDomain reference)
            return domain.Decode((ulong)dice.Below((int)Math.Min(domain.Count, int.MaxValue)));
        int[] templates = population.Shape.TemplatesOf(reference);
        var agents = Enumerable.Range(0, population.Count).Where(member => templates.Contains(population.ComponentOf(member)));
        return dice.OneOf<long?>([null, .. agents]);
    }
}
