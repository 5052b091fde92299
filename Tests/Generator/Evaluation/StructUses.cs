using System.Text.RegularExpressions;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Writes code that reaches a struct in some way and uses it, so that a copy at another time than in C# shows.</summary>
internal static class StructUses
{
    public const string Members = """
        struct Cell(int start)
        {
            public byte V = (byte)start;
            public int Next => ++V;
            public int Bump(int step, int more = 0) => V = (byte)(V * 3 + step + more + 1);
            public readonly int Look(int step) => V * 2 + step;
            public int this[int step] { get => V = (byte)(V * 2 + step); set => V = (byte)(V * 5 + value + step); }
            public readonly int this[long step] { get => V + (int)step; set { if (V % 2 == value % 2) throw new Exception(); } }
            public int this[uint step] { get => ++V; readonly set { if (V % 2 == 0) throw new Exception(); } }
            public void Deconstruct(out int first, out int second) => (first, second) = (++V, V * 2);
        }
        struct Box(int start)
        {
            public Cell Open = new(start);
            public readonly Cell Shut = new(start + 1);
            public Cell Kept { get; set; } = new(start + 2);
            public int Stir() => Open.Next;
        }
        Cell cell = new(1);
        readonly Cell shut = new(2);
        Cell? spare = new(3);
        Box box = new(4);
        readonly Cell[] cells = [new(5)];
        readonly Box[] boxes = [new(6)];
        [Capacity(1)] readonly Queue<Cell> queue = new();
        Cell Kept { get; set; } = new(8);
        Box KeptBox { get; set; } = new(9);
        Cell Made => cell;
        int Change()
        {
            (cell, spare, box, cells[0], boxes[0], Kept, KeptBox) = (new(20), new(21), new(22), new(23), new(24), new(25), new(26));
            queue.Clear();
            queue.Enqueue(new(27));
            return 1;
        }
        async Task<int> Later() => Change();
        static int ByIn(in Cell it, int step) => it.Bump(step) + it.V;
        static int ByValue(Cell it, int step) => it.Bump(step) + it.V;
        """;

    /// <summary>In each, # stands for the use, and the part after the bar for the struct.</summary>
    static readonly string[] Variables =
    [
        "#|cell", "#|box.Open", "#|cells[0]", "#|boxes[0].Open", "var it = cell; #|it", "var it = (cell, 1); #|it.cell",
        "void Use(Cell it) { # } Use(cell);|it", "void Use(ref Cell it) { # } Use(ref cell);|it", "ref var it = ref cell; #|it",
        "if (spare is { } it) { # }|it",
    ];

    static readonly string[] Values =
    [
        "#|shut", "#|box.Shut", "#|boxes[0].Shut", "#|Kept", "#|box.Kept", "#|KeptBox.Open", "#|KeptBox.Shut", "#|Made", "#|spare.Value",
        "#|spare?", "#|this?.cell", "#|((Cell)cell)", "#|(isFresh ? shut : cell)", "#|(cell = shut)", "#|new Cell(1)",
        "queue.Enqueue(cell); #|queue.Peek()", "foreach (var it in cells) { # }|it", "foreach (var it in boxes) { # }|it.Open",
        "foreach (var it in boxes) { # }|it.Shut", "foreach (var (it, _) in new[] { (cell, 1) }) { # }|it",
        "foreach (var it in cells) { Action use = () => { # }; use(); }|it", "ref readonly var it = ref cell; #|it",
        "foreach (var it in boxes) { Action use = () => { # }; use(); }|it.Open", "foreach (var it in new[] { (cell, 1) }) { # }|it.cell",
        "foreach (var (it, _) in new[] { (box, 1) }) { # }|it.Open", "foreach (var it in boxes) { int Change() => it.Stir(); # }|it.Open",
        "ref readonly var it = ref box; #|it.Open", "void Use(in Cell it) { # } Use(cell);|it",
        "void Use(in Box it) { # } Use(box);|it.Open", "void Use(ref readonly Cell it) { # } Use(in cell);|it",
    ];

    static readonly string[] Reads =
    [
        "Mix(@.Bump(1));", "Mix(@.Next);", "Mix(@.Bump(Change()));", "Mix(@.Look(Change()));", "Mix(@[Change()]);",
        "Mix(@[(long)Change()]);", "Mix(@.Bump(more: Change(), step: cell.V));", "Mix(@.Bump(@.Next is > 1 ? 1 : 0));",
        "Mix(@.V + Change());", "Mix(ByIn(@, Change()));", "Mix(ByIn(step: Change(), it: @));", "Mix(ByValue(@, Change()));",
        "var (first, second) = @; Mix(first + second);", "Mix(@.Bump(Change() switch { 1 => 2, _ => 3 }));",
        "Mix(@.Look(Change() switch { 1 => 2, _ => 3 }));", "Mix(ByIn(@, Change() switch { 1 => 2, _ => 3 }));", "Mix(ByIn(@, @.Next));",
    ];

    static readonly string[] Writes = ["@[1] = Change();", "@[Change()] += 1;", "@[1] += Change();", "(@[1], _) = (Change(), @.Next);"];

    static readonly string[] ReadOnlyWrites = ["@[1L] = Change();", "@[1L] += Change();", "@[1u] += Change();", "@[1u]++;"];

    /// <summary>Each way to reach a struct with each use.</summary>
    public static IEnumerable<string> All() =>
        from place in Variables.Concat(Values)
        from use in UsesOf(place)
        select Combine(place, use);

    /// <summary>The same with an await in place of the call that changes the struct, where C# and an async action allow one.</summary>
    public static IEnumerable<string> AllWithAwaits() =>
        from body in All()
        where body.Contains("Change()") && !Regex.IsMatch(body, @"[Uu]se\(|ref |switch|1u|Stir") && !CrashesCompiler(body)
        select body.Replace("Change()", "await Later()");

    /// <summary>Two uses in a row, whose arguments use the struct again.</summary>
    public static string Random(Dice dice)
    {
        string place = dice.OneOf([.. Variables, .. Values.Where(value => !value.Contains('?'))]);
        return Combine(place, $"{{ {Use()} }} {{ {Use()} }}");

        string Use() => dice.OneOf(UsesOf(place)).Replace("Change()", dice.OneOf("(@.Next ^ Change())", "@.Bump(Change())", "@[1]"));
    }

    static string[] UsesOf(string place) => place switch
    {
        _ when Variables.Contains(place) => [.. Reads, .. ReadOnlyWrites, .. Writes],
        _ when place.Contains('?') => [.. Reads.Where(use => use.StartsWith("Mix(@", StringComparison.Ordinal))],
        "#|Kept" or "#|box.Kept" or "#|Made" or "#|spare.Value" => Reads,
        _ => [.. Reads, .. ReadOnlyWrites],
    };

    // It cannot keep these values by reference across an await.
    static bool CrashesCompiler(string body) => Regex.IsMatch(body, @"\(Cell\)cell|\(cell = shut\)|new Cell|\? shut");

    static string Combine(string place, string use)
    {
        string[] parts = place.Split('|');
        return parts[0].Replace("#", $"{use} Mix(@.V);").Replace("@", parts[1]);
    }
}
