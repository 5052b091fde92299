using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Runs a property on the same random cases every time. PIISDSL_SCALE multiplies their number.</summary>
internal static class Trials
{
    const int FormulasPerModel = 4;

    public static readonly int Scale = int.Parse(Environment.GetEnvironmentVariable("PIISDSL_SCALE") ?? "1", CultureInfo.InvariantCulture);

    static readonly JsonSerializerOptions Compact = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Converters = { new JsonStringEnumConverter() },
    };

    public static TheoryData<Family> Families =>
    [
        Family.Plain,
        Family.Refusers,
        Family.Composition,
        Family.Composition | Family.Refusers,
        Family.Environment,
        Family.Handlers,
        Family.Environment | Family.Handlers,
        Family.Composition | Family.Handlers,
        Family.Composition | Family.Environment | Family.Handlers,
        Family.Composition | Family.Faults,
        Family.Environment | Family.Handlers | Family.Faults,
        Family.Secrets | Family.Strong,
        Family.Environment | Family.Secrets | Family.Strong,
        Family.Environment | Family.Strong | Family.Quantifiers,
        Family.Composition | Family.Handlers | Family.Quantifiers,
    ];

    public static TheoryData<Family> FixedSizeFamilies =>
    [
        Family.WholeLogic | Family.Secrets,
        Family.WholeLogic | Family.Environment | Family.Secrets | Family.Strong,
        Family.WholeLogic | Family.Composition | Family.Environment | Family.Handlers | Family.Secrets,
    ];

    /// <param name="seed">Gives each test cases of its own.</param>
    public static void Check(Family family, int seed, int models, Action<Trial, Question> property)
    {
        for (int index = 0; index < models * Scale; index++)
        {
            var dice = new Dice((uint)family, ((ulong)seed << 32) + (ulong)index);
            var trial = LivelyTrial(dice, family);
            var formulas = Enumerable.Range(0, FormulasPerModel).Select(_ => TellingQuestion(dice, trial, family));
            foreach (var question in formulas.Append(Question.NoDeadlock))
            {
                if (Record.Exception(() => property(trial, question)) is null)
                    continue;
                var smallest = Shrink(trial.Tables, model => Record.Exception(() => property(new Trial(model), question)) is not null);
                var failure = Record.Exception(() => property(new Trial(smallest), question));
                Assert.Fail($"Model {index}, {question}\nshrunk to {JsonSerializer.Serialize(smallest, Compact)}\n{failure}");
            }
        }
    }

    // Few models in which next to nothing happens are let through.
    static Trial LivelyTrial(Dice dice, Family family)
    {
        while (true)
        {
            var trial = new Trial(new RandomModels(dice, family).Next());
            if (trial.System([.. trial.Tables.Templates.Select(_ => 2)]).Graph.Count >= 7 || dice.Percent(5))
                return trial;
        }
    }

    // Most random formulas fail at once or are true of any model. The best ones hold in the smallest system and fail in the next.
    static Question TellingQuestion(Dice dice, Trial trial, Family family)
    {
        bool fair = dice.Percent(55);
        var candidates = Enumerable.Range(0, dice.OneOf(1, 8, 8, 16))
            .Select(_ => new RandomFormulas(dice, trial.Tables, family).Next())
            .Select(formula => new Question(formula, fair) { NeedsFixedSize = family.HasFlag(Family.WholeLogic) });
        return candidates.MaxBy(question =>
        {
            int[] sizes = question.SmallestSizes(trial.Tables);
            if (!question.HoldsIn(trial.System(sizes)))
                return 1;
            if (sizes.Sum() < 4 && !trial.Systems(question, sizes.Sum() + 1).All(question.HoldsIn))
                return 4;
            if (question.Fair && !(question with { Fair = false }).HoldsIn(trial.System(sizes)))
                return 3;
            return sizes.Sum() < 4 && question.HoldsIn(new ReferenceSystem(Anarchy(trial.Tables), sizes)) ? 0 : 2;
        })!;
    }

    // The same states, and a free jump between any two of them.
    static TableModel Anarchy(TableModel model) => model.Change(component =>
    {
        var states = Enumerable.Range(0, component.States);
        Move[] jumps = [.. from source in states from target in states select new Move(source, target, Choice: target)];
        return component with { Routines = [new TableRoutine("Jump", Role.Async, jumps) { Choices = component.States }] };
    });

    static TableModel Shrink(TableModel model, Func<TableModel, bool> fails)
    {
        var routines = model.Components().SelectMany(component => component.Routines).Reverse().ToArray();
        foreach (var routine in routines)
            Try(all => all.Where(other => !ReferenceEquals(other, routine)));
        foreach (var move in model.Components().SelectMany(component => component.Routines).SelectMany(routine => routine.Moves).ToArray())
            Try(all => all.Select(routine => routine with { Moves = [.. routine.Moves.Where(other => !ReferenceEquals(other, move))] }));
        return model;

        void Try(Func<TableRoutine[], IEnumerable<TableRoutine>> simplify)
        {
            var simpler = model.Change(component => component with { Routines = [.. simplify(component.Routines)] });
            var names = simpler.Components()
                .SelectMany(component => component.Routines.Select(routine => $"{component.Name}.{routine.Name}"));
            var answered = simpler.Templates.SelectMany(template => template.Routines).Select(routine => routine.Answers).OfType<string>();
            if (!answered.Except(names).Any() && fails(simpler))
                model = simpler;
        }
    }

    static TableModel Change(this TableModel model, Func<TableComponent, TableComponent> change) =>
        new(model.Name, [.. model.Templates.Select(change)], model.Environment is null ? null : change(model.Environment));
}
