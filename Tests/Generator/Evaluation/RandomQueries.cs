using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>
/// Writes queries whose functions throw at one item, so that it shows which items the library hands to them, and sums of numbers so large
/// that the order of adding shows. Some counts are static fields, one of which a later initializer changes.
/// </summary>
internal sealed class RandomQueries(Dice dice)
{
    public const string Parameters = "[Between(0, 4)] int bad, [Between(-1, 2)] int few, bool isMore";

    public const string Members = """
        [Between(0, 3)] readonly int[] array = [0, 1, 2, 3];
        [Between(0, 3), Capacity(4)] readonly Queue<int> queue = new();
        public Agent() { foreach (int item in array) queue.Enqueue(item); }
        static readonly int Steady = 2, Changed = 0, Later = Changed += Steady;
        static int Check(int item, int bad) => item == bad ? throw new Exception() : item;
        """;

    public string Body() => dice.Percent(5) ? LongSum() : dice.Below(14) switch
    {
        0 => $"foreach (int item in {Items()}) {{ Mix(item); array[3] = 0; if (item == few) break; }}",
        < 4 => $"Mix({Items(maySelect: false)}.{dice.OneOf("Last", "LastOrDefault")}());",
        4 => $"Mix({Items(maySelect: false)}.Any() ? 1 : 0);",
        5 => $"Mix({Items()}.{dice.OneOf("Any", "All")}({Test()}) ? 1 : 0);",
        6 or 7 => $"Mix({Items()}.Contains({Count()}) ? 1 : 0);",
        8 => $"Mix({Items()}.{dice.OneOf("Count", "First", "FirstOrDefault")}({Test()}));",
        9 => $"Mix({Items()}.{dice.OneOf("Sum", "Min", "Max")}({Selector()}));",
        _ => $"Mix({Items()}.{dice.OneOf("Count", "Count", "First", "FirstOrDefault", "Sum", "Min", "Max")}());",
    };

    string LongSum()
    {
        string type = dice.OneOf("int", "long");
        int first = dice.Below(4);
        return $"var all = new {type}[64]; all[{first}] = all[{first + 16}] = {type}.MaxValue; " +
            $"all[{first + 1}] = all[{first + 17}] = few * -{type}.MaxValue; Mix(all{dice.OneOf("", "", ".Take(40)")}.Sum());";
    }

    string Items(bool maySelect = true)
    {
        string items = dice.OneOf(
            "array", "array", "array", "queue", "Enumerable.Range(0, 4)", "new[] { 3, few, 1 }", "((IEnumerable<int>)[0, 1, 2, 3])");
        for (int left = dice.Below(4); left > 0; left--)
        {
            bool isSelected = items.Contains(".Select(", StringComparison.Ordinal);
            items += dice.Below(5) switch
            {
                0 when maySelect => $".Select({Selector()})",
                1 when !isSelected => $".Skip({Count()})",
                2 => $".Take({Count()})",
                _ => $".Where({Test()})",
            };
        }

        return items;
    }

    string Count() => dice.Percent(10) ? dice.OneOf("Steady", "Changed") : dice.OneOf("few", "few + 1", "isMore ? 3 : 1");

    string Test() => $"one => Check(one, bad) {dice.OneOf("!= few", "> few", "% 2 == 1", "< 3")}";

    string Selector() => $"one => {dice.OneOf("Check(one, bad)", "3 - Check(one, bad)", "one ^ 1")}";
}
