using System.Globalization;
using PedFlow.Engine.Reading;

namespace PedFlow.Engine.Settings;

/// <summary>Reads a number, a choice or a flag, as people write them.</summary>
/// <param name="Value">The value; with a fault, the nearest valid one if the rest of the stage can be checked with it.</param>
/// <param name="Fault">What the setting must be, to follow its name.</param>
internal sealed record ScalarSetting(object? Value, string? Fault = null)
{
    public static ScalarSetting Read(Node node, Type type, WithinAttribute? range)
    {
        string? text = node is Scalar { Type: not ScalarType.Null } scalar ? scalar.Text : null;
        if (type == typeof(string))
        {
            return text is null ? new(null, $"must be a text, not {node.Describe()}.") : new(text);
        }

        if (type == typeof(bool))
        {
            return bool.TryParse(text, out bool flag) ? new(flag) : new(null, $"must be true or false, not {node.Describe()}.");
        }

        if (type.IsEnum)
        {
            return Choice(node, type, text?.Trim() ?? "");
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !double.IsFinite(number))
        {
            string hint = text is not null && text.Contains(',')
                ? " Write decimals with a point, and thousands with no separator."
                : "";
            return new(null, $"must be a finite number, not {node.Describe()}.{hint}");
        }

        return type == typeof(double) ? Real(node, number, range) : Whole(node, text, type, range);
    }

    private static ScalarSetting Choice(Node node, Type type, string text)
    {
        var choices = Shape.Choices(type).ToList();
        return choices.Find(choice => Shape.Spell(choice).Equals(text, StringComparison.OrdinalIgnoreCase)) is { } chosen
            ? new(chosen)
            : new(null, $"cannot be {node.Describe()}.{Spelling.Hint(text, choices.Select(Shape.Spell))}");
    }

    private static ScalarSetting Real(Node node, double number, WithinAttribute? range)
    {
        if (range is null || (number <= range.Max && (range.Open ? number > range.Min : number >= range.Min)))
        {
            return new(number);
        }

        // A share that is out of range says nothing about the size of the work, so checking can go on without it.
        object? nearest = range is { Min: 0, Max: 1, Open: false } ? Math.Clamp(number, 0, 1) : null;
        string bounds = range.Max < double.MaxValue ? $"in {(range.Open ? '(' : '[')}{range.Min}, {range.Max}]"
            : range.Open ? $"above {range.Min}"
            : $"at least {range.Min}";
        return new(nearest, $"must be {bounds}, not {node.Describe()}.");
    }

    private static ScalarSetting Whole(Node node, string text, Type type, WithinAttribute? range)
    {
        var (min, max) = type == typeof(ulong) ? (0m, ulong.MaxValue) : ((decimal)int.MinValue, (decimal)int.MaxValue);
        if (range is not null)
        {
            min = (decimal)Math.Max(range.Min, (double)min) + (range.Open ? 1 : 0);
            max = range.Max < (double)max ? (decimal)range.Max : max;
        }

        bool parsed = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        if (parsed && (!decimal.IsInteger(number) || (number == 0 && double.Parse(text) != 0)))
        {
            return new(null, $"must be a whole number, not {node.Describe()}.");
        }

        // "5.000" is five to a program and five thousand to half of Europe.
        if (node is Scalar { Type: ScalarType.Text } && text.Trim() is [not '0', .., '.', '0', '0', '0'])
        {
            return new(null, $"is {node.Describe()}, which could mean {number:0} or {number:0}000. Write it without the point.");
        }

        return !parsed || number < min || number > max
            ? new(null, $"must be from {min:N0} to the limit of {max:N0}, not {node.Describe()}.")
            : type == typeof(ulong) ? new((ulong)number) : new((int)number);
    }
}
