// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.Collections.Generic;
using System.Drawing;
using System.Runtime.InteropServices;

namespace Annokit
{
    /// <summary>What most programs want to know of a mark.</summary>
    public sealed class Mark
    {
        public Kind Kind { get; private set; }
        public InfoFlags Flags { get; private set; }
        public RectangleF Bounds { get; private set; }
        public string Text { get; private set; }
        public string Author { get; private set; }

        internal Mark(MarkInfo info)
        {
            RECTF box = info.Bounds;
            Kind = info.Kind;
            Flags = info.Flags;
            Bounds = RectangleF.FromLTRB((float)box.Left, (float)box.Top, (float)box.Right, (float)box.Bottom);
            Text = Marshal.PtrToStringUni(info.Text16);
            Author = Marshal.PtrToStringUni(info.Author16);
        }
    }

    /// <summary>A copy of a page's size and marks, which later edits do not change.</summary>
    public sealed class Page : IDisposable
    {
        public Handle Handle { get; private set; }

        /// <summary>Lowest first. A mark's place here is the index that the document's edits take.</summary>
        public IList<Mark> Marks { get; private set; }

        public int Width { get { return (int)Handle.GetInt(Field.PageWidth); } }
        public int Height { get { return (int)Handle.GetInt(Field.PageHeight); } }

        /// <summary>Whether every mark could be read. One that could not may have been a redaction.</summary>
        public bool IsComplete { get { return Handle.GetInt(Field.PageComplete) != 0; } }

        internal Page(Handle handle)
        {
            Handle = handle;
            var marks = new List<Mark>();
            var info = new MarkInfo { Size = (uint)Marshal.SizeOf(typeof(MarkInfo)) };
            for (int index = 0, count = handle.Count(Field.PageMarks); index < count; index++)
            {
                AnnokitException.Check(Native.annokit_get_mark_info(handle, Handle.Index(index), ref info));
                marks.Add(new Mark(info));
            }
            Marks = marks.AsReadOnly();
        }

        /// <summary>The index of the topmost mark at a point in page pixels, or -1.</summary>
        public int MarkAt(double x, double y, double tolerance = 0)
        {
            UIntPtr index;
            Status status = Native.annokit_mark_at(Handle, x, y, tolerance, out index);
            if (status == Status.Absent) return -1;
            AnnokitException.Check(status);
            return (int)index;
        }

        /// <summary>A copy of a mark with all its fields, to change and give to Document.ReplaceMark.</summary>
        public Handle CopyMark(int index)
        {
            return Handle.GetObject(Field.PageMarks, index);
        }

        public void Dispose()
        {
            Handle.Dispose();
        }
    }
}
