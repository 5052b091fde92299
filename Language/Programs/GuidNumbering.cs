using PiisDsl.Language.Models;

namespace PiisDsl.Language.Programs;

/// <summary>The pass that makes each <see cref="NewGuid"/> the next number of a counter in the environment. The empty Guid is 0.</summary>
internal static class GuidNumbering
{
    /// <summary>The name of that field, which no C# member can have.</summary>
    public const string Counter = "Guids made";

    static readonly IntegerType Long = new(64, IsSigned: true);

    /// <summary>A model with Guids gets the counter, and an environment for it if it has none.</summary>
    public static ModelShape WithGuidCounter(this ModelShape model)
    {
        if (!model.HasGuids)
            return model;
        var shared = model.Environment ?? new ComponentShape("System", new([]), new([]), new([]));
        var counter = new Member(Counter, new IntegerDomain(long.MinValue, long.MaxValue) { IsUnbounded = true });
        return model with { Environment = shared with { Fields = new([.. shared.Fields, counter]) } };
    }

    public static StepProgram WithGuidsOf(this StepProgram program, ModelShape model)
    {
        if (!model.HasGuids)
            return program;
        var counter = new Field(new SharedEnvironment(), model.EnvironmentIndex, model.Environment!.Fields.Count - 1);
        var (made, result) = (new Register(program.Registers), new Register(program.Registers + 1));
        List<Procedure> procedures = [.. program.Procedures.Select(procedure => procedure with { Body = Number(procedure.Body) })];
        var routines = program.Components.SelectMany(component => component.Routines).OfType<RoutineEntry>().ToList();
        foreach (int guard in routines.Select(routine => routine.Guard).OfType<int>().Distinct().Where(MakesGuids))
            procedures[guard] = procedures[guard] with { Body = Counting(procedures[guard].Body, keeps: new Number(0)) };
        foreach (int body in routines.Select(routine => routine.Body).Distinct().Where(MakesGuids))
            procedures[body] = procedures[body] with { Body = Counting(procedures[body].Body, keeps: new Load(result)) };

        List<ComponentEntries> components = [.. program.Components];
        if (components.Count == model.EnvironmentIndex)
        {
            components.Add(new ComponentEntries(procedures.Count, new([]), new([])));
            procedures.Add(new Procedure(model.Environment.Name, new([]), new([]), new Number(1)));
        }

        if (components[model.EnvironmentIndex].Constructor is { } start)
            procedures[start] = procedures[start] with { Body = InOrder(new Store(counter, new Number(0)), procedures[start].Body) };
        return program with { Registers = result.Index + 1, Procedures = procedures.ToValueList(), Components = components.ToValueList() };

        Code Number(Code code) => code is NewGuid
            ? new Store(made, new Compute(Operator.Add, Long, IsChecked: false, new Load(made), new Number(1))) { Mark = code.Mark }
            : code.Map(Number);

        bool MakesGuids(int procedure) => program.Reachable([], [procedure])
            .Any(reached => program.Procedures[reached].Body.SelfAndDescendants().Any(code => code is NewGuid));

        // A Guid that is made before a refusal is no change of the state.
        Code Counting(Code body, Code keeps) => InOrder(
            new Store(made, new Load(counter)),
            new Store(result, body),
            new Conditional(keeps, new Store(counter, new Load(made)), InOrder()),
            new Load(result));
    }

    static Sequence InOrder(params Code[] items) => new(new(items));
}
