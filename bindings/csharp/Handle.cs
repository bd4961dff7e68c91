// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Annokit
{
    /// <summary>A call that failed.</summary>
    public sealed class AnnokitException : Exception
    {
        public Status Status { get; private set; }

        AnnokitException(Status status, Exception cause) : base(Marshal.PtrToStringUni(Native.annokit_last_error16()), cause)
        {
            Status = status;
        }

        /// <summary>Throws unless a C function succeeded. The cause is what a callback threw, if one did.</summary>
        public static void Check(Status status, Exception cause = null)
        {
            if (status != Status.Ok) throw new AnnokitException(status, cause);
        }
    }

    /// <summary>Owns any object of the library, and gets and sets its fields.</summary>
    public sealed class Handle : SafeHandle
    {
        /// <summary>For an argument that the C header allows to be NULL.</summary>
        public static readonly Handle Null = new Handle();

        /// <summary>The runtime makes one for each out parameter.</summary>
        public Handle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid { get { return handle == IntPtr.Zero; } }

        protected override bool ReleaseHandle()
        {
            Native.annokit_free(handle);
            return true;
        }

        /// <summary>Makes a mark, to be added to a document.</summary>
        public static Handle NewMark(Kind kind, RECTF bounds, string text = "")
        {
            Handle mark;
            AnnokitException.Check(Native.annokit_mark_new((uint)kind, ref bounds, null, out mark));
            return mark.Set(Field.MarkText, text);
        }

        public int Count(Field field)
        {
            UIntPtr count;
            AnnokitException.Check(Native.annokit_count(this, field, out count));
            return checked((int)count);
        }

        public long GetInt(Field field, int index = 0)
        {
            long value;
            AnnokitException.Check(Native.annokit_get_int(this, field, Index(index), out value));
            return value;
        }

        public double GetDouble(Field field, int index = 0)
        {
            double value;
            AnnokitException.Check(Native.annokit_get_double(this, field, Index(index), out value));
            return value;
        }

        public string GetText(Field field, int index = 0)
        {
            UIntPtr length;
            AnnokitException.Check(Native.annokit_get_text16(this, field, Index(index), null, UIntPtr.Zero, out length));
            var text = new char[(int)length + 1];
            AnnokitException.Check(Native.annokit_get_text16(this, field, Index(index), text, Index(text.Length), out length));
            return new string(text, 0, (int)length);
        }

        /// <summary>A copy. Changing it changes nothing else until it is set back.</summary>
        public Handle GetObject(Field field, int index = 0)
        {
            Handle value;
            AnnokitException.Check(Native.annokit_get_object(this, field, Index(index), out value));
            return value;
        }

        public Handle Set(Field field, long value, int index = 0)
        {
            return Checked(Native.annokit_set_int(this, field, Index(index), value));
        }

        public Handle Set(Field field, double value, int index = 0)
        {
            return Checked(Native.annokit_set_double(this, field, Index(index), value));
        }

        public Handle Set(Field field, string value, int index = 0)
        {
            return Checked(Native.annokit_set_text16(this, field, Index(index), value));
        }

        public Handle Set(Field field, RECTF value, int index = 0)
        {
            return Checked(Native.annokit_set_rectf(this, field, Index(index), ref value));
        }

        public Handle Set(Field field, System.Drawing.Color value, int index = 0)
        {
            var color = new RGBQUAD { Red = value.R, Green = value.G, Blue = value.B };
            return Checked(Native.annokit_set_color(this, field, Index(index), ref color));
        }

        /// <summary>The findings of a report, a page or a document, a line each.</summary>
        public IList<string> Warnings()
        {
            var lines = new List<string>();
            for (int index = 0, count = Count(Field.Warnings); index < count; index++)
            {
                using (Handle warning = GetObject(Field.Warnings, index)) lines.Add(warning.GetText(Field.DiagnosticDescription));
            }
            return lines;
        }

        internal static UIntPtr Index(int index)
        {
            return new UIntPtr(checked((uint)index));
        }

        Handle Checked(Status status)
        {
            AnnokitException.Check(status);
            return this;
        }
    }
}
